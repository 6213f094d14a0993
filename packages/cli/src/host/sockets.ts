import { once } from 'node:events';
import { createConnection, createServer, type AddressInfo, type Server, type Socket } from 'node:net';
import { ConfigurationError } from '@coldsim/core';
import { printable } from '@coldsim/core/internal';
import { parseInteger } from '../quantities.js';
import { systemReason } from './files.js';

/** Where a socket listens or connects. */
export type Endpoint = { readonly host: string; readonly port: number } | { readonly path: string };

const LOOPBACK = '127.0.0.1';
/** Systems cut a longer path short without saying so. */
const LONGEST_SOCKET_PATH = 103;
/** How long the end of a run waits for the other side of a socket, in milliseconds. */
export const PATIENCE = 2000;
const OTHER_SCHEME = /^(udp[46]?|tcp[46]|telnet|https?|wss?|pty|pipe|file|fd|serial):/i;

/** Reads `PORT`, `tcp:PORT`, `tcp:HOST:PORT`, `HOST:PORT` or `unix:PATH`. The host is loopback unless given. */
export function parseEndpoint(text: string, what: string): Endpoint {
  const path = /^unix:(.+)$/is.exec(text)?.[1];
  if (path !== undefined) {
    if (Buffer.byteLength(path) <= LONGEST_SOCKET_PATH) return { path };
    throw new ConfigurationError(`${what}: a socket's path can have at most ${LONGEST_SOCKET_PATH} bytes.`);
  }
  const match = /^(?:tcp:(?:\/\/)?)?(?:(?:\[([\da-f:.]+)\]|([\w.-]*)):)?(\d+)$/i.exec(text.trim());
  // Another scheme, as in `udp:5555`, would otherwise be looked up as a host's name.
  if (match === null || OTHER_SCHEME.test(text.trim())) {
    throw new ConfigurationError(printable(`${what}: '${text}' is not tcp:PORT, tcp:HOST:PORT or unix:PATH.`));
  }
  const host = match[1] ?? match[2] ?? '';
  return { host: host === '' || host === 'localhost' ? LOOPBACK : host, port: parseInteger(match[3], what, 0, 65535) };
}

export function describeEndpoint(endpoint: Endpoint): string {
  if ('path' in endpoint) return printable(`unix:${endpoint.path}`);
  return `${endpoint.host.includes(':') ? `[${endpoint.host}]` : endpoint.host}:${endpoint.port}`;
}

/**
 * Starts to listen, and says where, which for port 0 is a free port. A connection that fails simply closes.
 *
 * @throws ConfigurationError naming `what` if it cannot.
 */
export async function listen(
  endpoint: Endpoint,
  what: string,
  onConnection: (socket: Socket) => void,
): Promise<{ server: Server; bound: Endpoint }> {
  const server = createServer({ noDelay: true, allowHalfOpen: true }, (socket) =>
    onConnection(socket.on('error', () => undefined)),
  );
  try {
    await once(server.listen(endpoint), 'listening');
  } catch (error) {
    throw new ConfigurationError(`${what}: cannot listen on ${describeEndpoint(endpoint)}: ${systemReason(error)}.`);
  }
  return {
    server,
    bound: 'path' in endpoint ? endpoint : { ...endpoint, port: (server.address() as AddressInfo).port },
  };
}

/**
 * Connects to a listener. If the connection fails later, it simply closes.
 *
 * @throws ConfigurationError naming `what` if it cannot.
 */
export async function connectTo(endpoint: Endpoint, what: string): Promise<Socket> {
  const socket = createConnection({ ...endpoint, noDelay: true });
  try {
    await once(socket, 'connect');
  } catch (error) {
    throw new ConfigurationError(`${what}: cannot connect to ${describeEndpoint(endpoint)}: ${systemReason(error)}.`);
  }
  return socket.on('error', () => undefined);
}

/** Ends our side, and waits until what was written has gone, but not for long if the other side does not read. */
export function finishWriting(socket: Socket): Promise<void> {
  return new Promise((resolve) => socket.setTimeout(PATIENCE, resolve).once('close', resolve).end(resolve));
}
