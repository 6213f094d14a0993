import type { Socket } from 'node:net';
import { ExitStatus } from '../exit-status.js';
import { describeFailure } from '../failure.js';
import { PATIENCE } from '../host/sockets.js';
import type { Ending } from '../run/feature.js';
import type { Debuggee } from './debuggee.js';
import { frame, hexByte, PacketReader, toHex, type Message } from './packets.js';
import { Requests } from './requests.js';

/** How many bytes of text go in one packet. */
const TEXT_PIECE = 1024;
const RESUMES = /^([csCS]|b[cs]$)/;

/** One debugger, from attaching to leaving. Its requests are served in order. */
export class Connection {
  private readonly reader = new PacketReader();
  private readonly requests: Requests;
  private queue: Promise<unknown>;
  private acknowledges = true;
  private lastSent = '';
  private awaitsStop = false;
  private hasLeft = false;

  constructor(
    private readonly socket: Socket,
    private readonly debuggee: Debuggee,
  ) {
    this.requests = new Requests(debuggee, (text) => this.show(text));
    this.queue = debuggee.attach();
    socket.setEncoding('latin1').on('data', (chunk: string) => {
      for (const message of this.reader.read(chunk)) this.receive(message);
    });
    socket.on('end', () => this.leave()).on('close', () => this.leave());
  }

  get isOpen(): boolean {
    return !this.hasLeft;
  }

  /** Tells GDB that the run is over. */
  async end({ status, message }: Ending): Promise<void> {
    const { socket } = this;
    if (this.hasLeft) return;
    this.hasLeft = true;
    this.debuggee.interrupt();
    if (!this.awaitsStop) return;
    if (message !== undefined) this.show(`${message}\n`);
    this.send(`W${hexByte(status)}`);
    // GDB acknowledges, or closes its end, and would take a closed socket for a failure.
    await new Promise<void>((resolve) =>
      socket.setTimeout(PATIENCE, resolve).once('close', resolve).once('end', resolve).end(),
    );
  }

  close(): void {
    this.hasLeft = true;
    this.socket.destroy();
  }

  private receive(message: Message): void {
    if (this.hasLeft) return;
    if (message.type === 'interrupt') return this.debuggee.interrupt();
    if (this.acknowledges)
      this.write(message.type === 'repeat' ? this.lastSent : message.type === 'packet' ? '+' : '-');
    if (message.type !== 'packet') return;
    this.queue = this.queue
      .then(() => this.serve(message.text))
      .catch((error) =>
        this.debuggee.run.end({ reason: 'fault', status: ExitStatus.fault, message: describeFailure(error) }),
      );
  }

  private async serve(packet: string): Promise<void> {
    if (this.hasLeft) return;
    if (packet === 'QStartNoAckMode') {
      this.acknowledges = false;
      this.send('OK');
    } else if (packet.startsWith('D')) {
      this.send('OK');
      this.leave();
    } else if (packet === 'k' || packet.startsWith('vKill')) {
      if (packet !== 'k') this.send('OK');
      this.kill();
    } else {
      this.awaitsStop = RESUMES.test(packet);
      const reply = await this.requests.answer(packet);
      this.awaitsStop = false;
      if (!this.hasLeft) this.send(reply);
    }
  }

  /** A run that has faulted ends with its own status. */
  private kill(): void {
    const { live, run } = this.debuggee;
    if (live.halt?.cause !== 'fault')
      run.end({ reason: 'quit', status: ExitStatus.success, message: 'GDB has ended the run.' });
    this.leave();
  }

  private leave(): void {
    if (this.hasLeft) return;
    this.hasLeft = true;
    this.socket.end();
    this.debuggee.detach();
  }

  private show(text: string): void {
    const bytes = Buffer.from(text);
    for (let start = 0; start < bytes.length; start += TEXT_PIECE)
      this.send(`O${toHex(bytes.subarray(start, start + TEXT_PIECE))}`);
  }

  private send(packet: string): void {
    this.write((this.lastSent = frame(packet)));
  }

  private write(text: string): void {
    if (this.socket.writable) this.socket.write(text, 'latin1');
  }
}
