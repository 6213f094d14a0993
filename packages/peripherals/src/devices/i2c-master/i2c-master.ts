import { I2cPort, type I2cStep } from '@coldsim/bus';
import { Component, kHz, type Frequency } from '@coldsim/core';
import { checkInteger, declareOptions } from '@coldsim/core/internal';
import { injectable } from 'inversify';
import { Subject, type Observable } from 'rxjs';
import { checkWords, periodOf } from '../../common/options.js';

/** The options of an {@link I2cMaster}. */
export interface I2cMasterOptions {
  /** Of SCL; 100 kHz unless given. */
  readonly frequency?: Frequency;
}

/** A write, a read, or a write and then a read after a repeated START. With neither, it only calls the address. */
export interface I2cTransfer {
  readonly address: number;
  readonly write?: ArrayLike<number>;
  /** How many bytes to read. */
  readonly read?: number;
}

/** How a transfer ended. */
export interface I2cResult {
  /** `nak`: the address or a byte was refused. `lost`: another master won the bus. */
  readonly status: 'ok' | 'nak' | 'lost';
  readonly read: number[];
}

type Job = { steps: I2cStep[]; position: number; status: I2cResult['status']; read: number[] };

/**
 * An I2C master that a test scripts: another chip on the bus, or the driver of a device on a bench.
 *
 * @example
 * ```ts
 * master.transfer({ address: 0x50, write: [0x00], read: 4 });
 * advance(ms(1));
 * expect(master.last).toEqual({ status: 'ok', read: [1, 2, 3, 4] });
 * ```
 */
@injectable()
export class I2cMaster extends Component<I2cMasterOptions> {
  readonly i2c: I2cPort = new I2cPort(
    {
      master: {
        acknowledges: () => this.job.steps[this.job.position + 1].kind === 'receive',
        done: (byte, acknowledged) => this.onStepDone(byte, acknowledged),
        lost: () => this.finish('lost'),
      },
      busyChanged: () => this.beginJob(),
    },
    { required: true },
  );

  private readonly bitTime = periodOf(this.options.frequency ?? kHz(100));
  private readonly state = this.declareState({
    jobs: [] as Job[],
    active: false,
    last: undefined as I2cResult | undefined,
  });
  private readonly results = new Subject<I2cResult>();

  /** The result of the last transfer, once none is left to do. */
  get last(): I2cResult | undefined {
    return this.state.jobs.length > 0 ? undefined : this.state.last;
  }

  /** Emits the result of each transfer. */
  get results$(): Observable<I2cResult> {
    return this.results;
  }

  /** Queues a transfer, which begins when the bus is free. */
  transfer({ address, write, read = 0 }: I2cTransfer): void {
    checkInteger('address', address, 0, 0x7f);
    checkInteger('read', read, 0);
    const send = (byte: number): I2cStep => ({ kind: 'send', byte });
    const call = (reading: number): I2cStep[] => [{ kind: 'start' }, send((address << 1) | reading)];
    const writing =
      write === undefined && read > 0 ? [] : [...call(0), ...checkWords('write', write ?? [], 8).map(send)];
    const reading = read === 0 ? [] : [...call(1), ...Array<I2cStep>(read).fill({ kind: 'receive' })];
    this.state.jobs.push({ steps: [...writing, ...reading, { kind: 'stop' }], position: 0, status: 'ok', read: [] });
    this.beginJob();
  }

  protected override onReset(): void {
    this.i2c.withdraw();
  }

  private get job(): Job {
    return this.state.jobs[0];
  }

  private beginJob(): void {
    const { state } = this;
    if (state.active || state.jobs.length === 0 || this.i2c.busy) return;
    state.active = true;
    this.requestStep();
  }

  private requestStep(): void {
    if (!this.i2c.request(this.job.steps[this.job.position], this.bitTime)) this.finish('lost');
  }

  private onStepDone(byte: number, acknowledged: boolean): void {
    const { job } = this;
    const { kind } = job.steps[job.position++];
    if (kind === 'stop') return this.finish(job.status);
    if (kind === 'receive') job.read.push(byte);
    if (kind === 'send' && !acknowledged) Object.assign(job, { status: 'nak', position: job.steps.length - 1 });
    this.requestStep();
  }

  private finish(status: I2cResult['status']): void {
    const { state } = this;
    state.last = { status, read: this.job.read };
    state.jobs.shift();
    state.active = false;
    this.results.next(state.last);
    this.beginJob();
  }
}

declareOptions(I2cMaster, ['frequency']);
