import { SpiPort, type SpiMode } from '@coldsim/bus';
import { Component, ConfigurationError, MHz, Pin, type Frequency } from '@coldsim/core';
import { checkChoice, checkInteger, declareOptions } from '@coldsim/core/internal';
import { injectable } from 'inversify';
import { Subject, type Observable } from 'rxjs';
import { checkWords, periodOf } from '../../common/options.js';

/** The options of a {@link SpiMaster}. */
export interface SpiMasterOptions {
  /** Of the clock; 1 MHz unless given. */
  readonly frequency?: Frequency;
  /** 0 unless given. */
  readonly mode?: SpiMode;
  /** In a frame; 8 unless given. */
  readonly bits?: number;
}

/**
 * An SPI master that a test scripts: another chip on the bus, or the driver of a device on a bench.
 *
 * @example
 * ```ts
 * master.transfer([0x9f, 0, 0, 0]);
 * advance(us(40));
 * expect(master.last).toEqual([0xff, 0xef, 0x40, 0x15]);
 * ```
 */
@injectable()
export class SpiMaster extends Component<SpiMasterOptions> {
  readonly spi = new SpiPort({}, { required: true });
  /** Low for the length of each transfer, and then high for at least one clock. */
  readonly chipSelect = new Pin();

  private readonly format = formatOf(this.options);
  private readonly period = periodOf(this.format.frequency);
  private readonly state = this.declareState({
    transfers: [] as number[][],
    received: [] as number[],
    last: undefined as number[] | undefined,
  });
  private readonly frameEnd = this.alarm('frameEnd', () => this.endFrame());
  private readonly gapEnd = this.alarm('gapEnd', () => this.beginTransfer());
  private readonly results = new Subject<number[]>();

  /** What came back in the last transfer, once none is left to do. */
  get last(): number[] | undefined {
    return this.state.transfers.length > 0 ? undefined : this.state.last;
  }

  /** Emits what came back in each transfer. */
  get results$(): Observable<number[]> {
    return this.results;
  }

  /** Queues frames to be sent under one chip select. */
  transfer(frames: ArrayLike<number>): void {
    if (!(frames.length > 0)) throw new ConfigurationError('a transfer needs at least one frame');
    this.state.transfers.push(checkWords('a transfer', frames, this.format.bits));
    if (!this.frameEnd.armed && !this.gapEnd.armed) this.beginTransfer();
  }

  protected override onReset(): void {
    this.chipSelect.drive('high');
  }

  private beginTransfer(): void {
    if (this.state.transfers.length === 0) return;
    this.chipSelect.drive('low');
    this.beginFrame();
  }

  private beginFrame(): void {
    this.frameEnd.after(this.format.bits * this.period);
    this.spi.begin();
  }

  private endFrame(): void {
    const { state } = this;
    const { received, transfers } = state;
    received.push(this.spi.exchange({ ...this.format, data: transfers[0][received.length] }));
    if (received.length < transfers[0].length) return this.beginFrame();
    transfers.shift();
    state.last = received;
    state.received = [];
    this.gapEnd.after(this.period);
    this.chipSelect.drive('high');
    this.results.next(received);
  }
}

declareOptions(SpiMaster, ['frequency', 'mode', 'bits']);

function formatOf({ frequency = MHz(1), mode = 0, bits = 8 }: SpiMasterOptions): Required<SpiMasterOptions> {
  return { frequency, mode: checkChoice('mode', mode, [0, 1, 2, 3]), bits: checkInteger('bits', bits, 1, 16) };
}
