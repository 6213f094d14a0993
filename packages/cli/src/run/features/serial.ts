import type { Server, Socket } from 'node:net';
import type { Machine } from '@coldsim/board';
import { SerialPort } from '@coldsim/bus';
import { ConfigurationError, connect, KiB, MiB } from '@coldsim/core';
import { Psc, SerialTerminal } from '@coldsim/peripherals';
import { describeEndpoint, finishWriting, listen, parseEndpoint, type Endpoint } from '../../host/sockets.js';
import { parseAssignment } from '../../quantities.js';
import type { Ending, RunFeature, RunHooks } from '../feature.js';
import type { InputChannel } from '../host-inputs.js';
import type { Run } from '../run.js';

/** How much of the latest output is kept for a client that has yet to connect. */
const BACKLOG = KiB(64);
/** The client is paused while this much of its input waits for the guest. */
const MOST_QUEUED = MiB(1);

/** A serial port of the board as a listening socket, for one client at a time. */
class SerialServer implements RunHooks {
  private readonly block: string;
  private readonly endpoint: Endpoint;
  private waitsForClient: boolean;
  private terminal: SerialTerminal | undefined;
  private server: Server | undefined;
  private channel: InputChannel | undefined;
  private client: Socket | undefined;
  private output: number[] = [];
  private proceed = (): void => undefined;

  constructor(option: string) {
    const [block, place] = parseAssignment(option, '--serial', 'psc1=tcp:5555');
    this.block = block;
    this.waitsForClient = place.endsWith(',wait');
    this.endpoint = parseEndpoint(place.replace(/,wait$/, ''), '--serial');
  }

  /** Uses the terminal that is on the port already, or else plugs one in. */
  built(machine: Machine): void {
    const block = machine.get(this.block);
    const port = block.context.ports.get('serial');
    if (!(port instanceof SerialPort)) throw new ConfigurationError(`--serial: '${this.block}' has no serial port.`);
    this.terminal = [...machine.blocks.values()]
      .filter((other) => other instanceof SerialTerminal)
      .find(({ serial }) => serial === port || serial === port.links[0]);
    if (this.terminal !== undefined) return;
    if (port.connected) throw new ConfigurationError(`--serial: '${this.block}' is wired to ${port.links[0].name}.`);
    this.terminal = machine.add(`${this.block}-terminal`, SerialTerminal);
    connect(port, this.terminal.serial);
  }

  async start(run: Run): Promise<void> {
    const terminal = this.terminal as SerialTerminal;
    const receiver = {
      receive: (bytes: Uint8Array) => terminal.send(bytes),
      sender: () => terminal,
      ready: () => terminal.queued < MOST_QUEUED,
    };
    this.channel = run.inputs.open(`serial ${this.block}`, receiver);
    run.machine.simulation.observe(terminal.received$, (byte) => {
      if (this.output.length === 0) setImmediate(() => this.send());
      if (this.output.push(byte) > 2 * BACKLOG && this.client === undefined) this.output = this.output.slice(-BACKLOG);
    });
    const { server, bound } = await listen(this.endpoint, '--serial', (socket) => this.accept(socket));
    this.server = server;
    run.note(`${this.block} is on ${describeEndpoint(bound)}${this.waitsForClient ? ', waiting for a client' : ''}.`);
  }

  /** Holds the run for a client that is awaited, or is behind with reading. */
  beforeSlice(): Promise<void> | undefined {
    if (!this.waitsForClient && !this.client?.writableNeedDrain) return undefined;
    return new Promise((resolve) => (this.proceed = resolve));
  }

  async end({ reason }: Ending, { machine }: Run): Promise<void> {
    const block = machine.get(this.block);
    if (reason === 'exit' && block instanceof Psc) this.terminal?.flush(block.takeUnsent());
    this.send();
    if (this.client !== undefined) await finishWriting(this.client);
  }

  close(): void {
    this.client?.destroy();
    this.server?.close();
  }

  private accept(socket: Socket): void {
    // A client that has finished sending may still be reading, or may be gone: it makes way only for another.
    if (this.client !== undefined && !this.client.readableEnded) return void socket.destroy();
    this.client?.destroy();
    this.client = socket;
    this.waitsForClient = false;
    this.channel?.pushFrom(socket);
    socket.on('drain', () => this.proceed());
    socket.on('close', () => {
      if (this.client === socket) this.client = undefined;
      this.proceed();
    });
    this.send();
    this.proceed();
  }

  private send(): void {
    if (this.client?.writable && this.output.length > 0) this.client.write(Uint8Array.from(this.output.splice(0)));
  }
}

/** `--serial psc1=tcp:5555`. */
const serial: RunFeature<{ serial: string[] }> = (options) => options.serial.map((option) => new SerialServer(option));

export default serial;
