import type { Server, Socket } from 'node:net';
import type { Machine } from '@coldsim/board';
import { EthernetPort } from '@coldsim/bus';
import { EthernetSize } from '@coldsim/bus/internal';
import { ConfigurationError, connect, MiB, type Component } from '@coldsim/core';
import { printable } from '@coldsim/core/internal';
import { EthernetEndpoint, EthernetPhy, Fec } from '@coldsim/peripherals';
import { FrameSplitter, withLength } from '../../host/frame-stream.js';
import {
  connectTo,
  describeEndpoint,
  finishWriting,
  listen,
  parseEndpoint,
  type Endpoint,
} from '../../host/sockets.js';
import { parseAssignment } from '../../quantities.js';
import type { RunFeature, RunHooks } from '../feature.js';
import type { InputChannel } from '../host-inputs.js';
import type { Run } from '../run.js';

const OPTION = '--ethernet';
const LONGEST_FRAME = EthernetSize.Jabber - EthernetSize.Crc;
/** The peer is paused while this many of its frames wait for the wire. */
const MOST_QUEUED = 256;
/** Frames for a peer that is this far behind with reading are lost, as in a switch. */
const MOST_UNREAD = MiB(4);

/** A cable from the board to a socket, for one peer at a time. While there is none, frames go nowhere. */
class EthernetSocket implements RunHooks {
  private readonly block: string;
  private readonly endpoint: Endpoint;
  private readonly mode: string | undefined;
  private station: EthernetEndpoint | undefined;
  private server: Server | undefined;
  private peer: Socket | undefined;
  private firstPeer: Promise<void> | undefined;
  private proceed = (): void => undefined;

  constructor(option: string) {
    const [block, value] = parseAssignment(option, OPTION, 'fec0=tcp:5555');
    const [, place, mode] = /^(.*?)(?:,(wait|connect))?$/s.exec(value) as RegExpExecArray;
    [this.block, this.mode, this.endpoint] = [block, mode, parseEndpoint(place, OPTION)];
  }

  built(machine: Machine): void {
    const port = freePortOf(machine, machine.get(this.block));
    if (port === undefined) {
      throw new ConfigurationError(printable(`${OPTION}: '${this.block}' leads to no free Ethernet port.`));
    }
    this.station = machine.add(`${port.name.replace(/\W+/g, '-')}-socket`, EthernetEndpoint, { keep: 0 });
    connect(port, this.station.line);
  }

  async start(run: Run): Promise<void> {
    const station = this.station as EthernetEndpoint;
    const channel = run.inputs.open(`ethernet ${this.block}`, {
      receive: (frame) => station.send(frame),
      sender: () => station,
      ready: () => station.queued < MOST_QUEUED,
    });
    run.machine.simulation.observe(station.received$, (frame) => {
      if (this.peer?.writable && this.peer.writableLength < MOST_UNREAD) this.peer.write(withLength(frame));
    });
    // A peer answers in real time, so the firmware's time-outs must not run faster.
    run.pacers.push(() => this.peer !== undefined);
    if (run.inputs.replaying) return;

    if (this.mode === 'connect') {
      const socket = await connectTo(this.endpoint, OPTION);
      return this.accept(
        socket.on('close', () => channel.close()),
        channel,
        run,
      );
    }
    if (this.mode === 'wait') this.firstPeer = new Promise((resolve) => (this.proceed = resolve));
    const { server, bound } = await listen(this.endpoint, OPTION, (socket) => this.accept(socket, channel, run));
    this.server = server;
    run.note(`${this.block} is on ${describeEndpoint(bound)}${this.mode === 'wait' ? ', waiting for a peer' : ''}.`);
  }

  beforeSlice(): Promise<void> | undefined {
    return this.firstPeer;
  }

  async end(): Promise<void> {
    if (this.peer?.writable) await finishWriting(this.peer);
  }

  close(): void {
    const { peer } = this;
    this.peer = undefined;
    peer?.destroy();
    this.server?.close();
  }

  private accept(socket: Socket, channel: InputChannel, run: Run): void {
    if (this.peer !== undefined) return void socket.destroy();
    this.peer = socket;
    const splitter = new FrameSplitter(LONGEST_FRAME);
    channel.pushMessagesFrom(socket, (chunk) => {
      const frames = splitter.split(chunk);
      if (splitter.badLength !== undefined) socket.destroy();
      return frames;
    });
    socket.on('end', () => socket.end());
    socket.on('close', () => {
      if (this.peer !== socket) return;
      this.peer = undefined;
      if (splitter.badLength === undefined) return run.note(`${this.block}'s peer has left.`);
      const cause = `it announces a frame of ${splitter.badLength} bytes, and the most is ${LONGEST_FRAME}`;
      run.writeError(`coldsim: ${this.block}'s peer is dropped: ${cause}.\n`);
    });
    this.firstPeer = undefined;
    this.proceed();
  }
}

/** A block's first open port, or that of what it is wired to. An FEC that is wired to nothing is given a PHY. */
function freePortOf(machine: Machine, block: Component, seen = new Set<Component>()): EthernetPort | undefined {
  if (block instanceof Fec && !block.mii.connected) {
    const phy = machine.add(`${block.name}-phy`, EthernetPhy);
    connect(block.mii, phy.mii);
    connect(block.mdio, phy.mdio);
    return phy.line;
  }
  seen.add(block);
  // An FEC's other port is its inner loop.
  const all = block instanceof Fec ? [block.mii] : [...block.context.ports.values()];
  const ports = all.filter((port) => port instanceof EthernetPort);
  let free = ports.find((port) => !port.connected);
  for (const other of [...machine.blocks.values()]) {
    const wired = [...other.context.ports.values()].some((port) => ports.some(({ links }) => links.includes(port)));
    if (wired && !seen.has(other)) free ??= freePortOf(machine, other, seen);
  }
  return free;
}

/** `--ethernet fec0=tcp:5555`. */
const ethernet: RunFeature<{ ethernet: string[] }> = (options) =>
  options.ethernet.map((option) => new EthernetSocket(option));

export default ethernet;
