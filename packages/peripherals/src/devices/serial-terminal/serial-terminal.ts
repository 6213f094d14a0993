import {
  bitTime,
  characterTime,
  serialFormat,
  SerialPort,
  SerialReceiver,
  type SerialEvent,
  type SerialSettings,
} from '@coldsim/bus';
import { bitsBeforeStop } from '@coldsim/bus/internal';
import { Component, ConfigurationError, type Duration } from '@coldsim/core';
import { declareOptions } from '@coldsim/core/internal';
import { injectable } from 'inversify';
import { Subject, type Observable } from 'rxjs';
import { OUTLIVES_RESET } from '../../common/options.js';
import { ByteQueue } from '../byte-queue.js';
import { toBytes, type ByteSource } from '../byte-source.js';

/** The options of a {@link SerialTerminal}. */
export interface SerialTerminalOptions {
  /** A fixed format, such as `{ baud: 9600 }`. Without one the terminal follows whatever the other end uses. */
  readonly format?: SerialSettings;
  /**
   * True unless given: input waits while the other end's receiver is off or full, and what that receiver throws away
   * unread is sent again. With false it goes out regardless, as from a real terminal.
   */
  readonly lossless?: boolean;
  /** Starts a character only while the other end asserts RTS. */
  readonly flowControl?: boolean;
}

const NOTHING = -1;

/**
 * The far end of a serial cable. It stands outside the board, so a reset does not touch it.
 *
 * @example
 * ```ts
 * terminal.received$.subscribe((byte) => output.push(byte));
 * terminal.send('help\r');
 * ```
 */
@injectable()
export class SerialTerminal extends Component<SerialTerminalOptions> {
  readonly serial = new SerialPort((event) => this.onEvent(event));

  private readonly format = this.options.format && serialFormat(this.options.format);
  private readonly bytes = new Subject<number>();
  private readonly breaks = new Subject<void>();
  private readonly queue = this.own('queue', new ByteQueue(), OUTLIVES_RESET);
  private readonly state = this.declareState(
    { arriving: NOTHING as number, rts: true, breakFor: 0, breaking: false, shifting: false },
    OUTLIVES_RESET,
  );
  private readonly lineFree = this.alarm('line-free', () => this.sendNext(), OUTLIVES_RESET);
  private readonly arrival = this.alarm('arrival', () => this.arrive(), OUTLIVES_RESET);
  private readonly receiver = this.own(
    'receiver',
    new SerialReceiver({
      alarm: (action) => this.alarm('sample', action, OUTLIVES_RESET),
      format: () => this.format,
      received: ({ value, isBreak }) => (isBreak ? this.breaks.next() : this.bytes.next(value)),
      report: (finding) => this.report(finding),
    }),
    OUTLIVES_RESET,
  );

  /** Emits each byte in the middle of its stop bit. */
  get received$(): Observable<number> {
    return this.bytes;
  }

  /** Emits for each break received. */
  get breaks$(): Observable<void> {
    return this.breaks;
  }

  /** How many bytes have yet to be sent, the one on the line included. */
  get queued(): number {
    return this.queue.length + (this.state.shifting ? 1 : 0);
  }

  /** Queues bytes, or text as UTF-8, to go out at the line's rate. */
  send(data: ByteSource): void {
    this.queue.add(toBytes(data));
    this.wake();
  }

  /** Holds the line low, once all that is queued has gone out. */
  sendBreak(duration: Duration): void {
    if (!(duration > 0 && duration < Infinity)) throw new ConfigurationError(`A break cannot last ${duration} ps.`);
    this.state.breakFor = Math.ceil(duration);
    this.wake();
  }

  /** Drives the other end's CTS, which is asserted until this is called. */
  setRts(asserted: boolean): void {
    this.state.rts = asserted;
    this.serial.setRts(asserted);
  }

  /** For the end of a run: emits the byte that is still on the line, and then `unsent`. @internal */
  flush(unsent: Uint8Array = new Uint8Array(0)): void {
    this.arrive();
    for (const byte of unsent) this.bytes.next(byte);
  }

  protected override onReset(): void {
    this.serial.setRts(this.state.rts);
    this.serial.setReceiver(this.format, true);
  }

  private onEvent(event: SerialEvent): void {
    if (event.kind === 'rts' || event.kind === 'receiver') return this.wake();
    if (event.kind === 'discarded') return this.sendAgain(event.count);
    if (this.format !== undefined) return this.receiver.follow(event);
    // With no format of its own it has nothing to misread, so even a character that is cut short arrives whole.
    this.arrive();
    if (event.kind === 'break') this.breaks.next();
    if (event.kind !== 'character') return;
    this.state.arriving = event.value;
    this.arrival.after(bitTime(event.format, bitsBeforeStop(event.format) + 0.5));
  }

  private arrive(): void {
    const { arriving } = this.state;
    this.state.arriving = NOTHING;
    this.arrival.cancel();
    if (arriving !== NOTHING) this.bytes.next(arriving);
  }

  private sendAgain(count: number): void {
    if (this.options.lossless === false) return;
    this.queue.takeBack(count);
    if (this.state.shifting) this.serial.send({ kind: 'idle' });
    this.state.shifting = false;
    this.wake();
  }

  private wake(): void {
    if (!this.lineFree.armed && (this.queue.length > 0 || this.state.breakFor > 0)) this.lineFree.after(0);
  }

  private sendNext(): void {
    const { state, serial, options } = this;
    const format = this.format ?? serial.far.format;
    state.shifting = false;
    if (state.breaking) {
      state.breaking = false;
      this.lineFree.after(format === undefined ? 0 : bitTime(format));
      serial.send({ kind: 'idle' });
    } else if (this.queue.length > 0) {
      const held = (options.lossless !== false && !serial.far.ready) || (options.flowControl && !serial.far.rts);
      if (format === undefined || held) return;
      state.shifting = true;
      this.lineFree.after(characterTime(format));
      serial.send({ kind: 'character', value: this.queue.take() & ((1 << format.dataBits) - 1), format });
    } else if (state.breakFor > 0) {
      this.lineFree.after(state.breakFor);
      [state.breaking, state.breakFor] = [true, 0];
      serial.send({ kind: 'break' });
    }
  }
}

declareOptions(SerialTerminal, ['format', 'lossless', 'flowControl']);
