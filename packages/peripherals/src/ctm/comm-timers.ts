import { DmaRequestOutput, ServiceMeterInput } from '@coldsim/bus';
import {
  Component,
  defineRegisters,
  NumberOutput,
  SignalOutput,
  type Frequency,
  type RegisterWrite,
} from '@coldsim/core';
import { checkNumber, declareOptions } from '@coldsim/core/internal';
import { injectable } from 'inversify';

const FIXED = {
  reset: 0x00d0ffff,
  fields: { I: { bits: 31, access: 'w1c' }, IM: 24, M: 23, PCT: [22, 20], S: [19, 16], CRV: [15, 0] },
} as const;
const VARIABLE = { reset: 0x0dffffff, fields: { S: 28, M: 27, PCT: [26, 24], CRV: [23, 0] } } as const;

const REGISTERS = defineRegisters({
  CTCR0: { offset: 0x00, ...FIXED },
  CTCR1: { offset: 0x04, ...FIXED },
  CTCR2: { offset: 0x08, ...FIXED },
  CTCR3: { offset: 0x0c, ...FIXED },
  CTCR4: { offset: 0x10, ...VARIABLE },
  CTCR5: { offset: 0x14, ...VARIABLE },
  CTCR6: { offset: 0x18, ...VARIABLE },
  CTCR7: { offset: 0x1c, ...VARIABLE },
});

const CHANNELS = [0, 1, 2, 3, 4, 5, 6, 7];
const FIXED_CHANNELS = 4;
const EXTERNAL_SOURCE = 9;
const PERCENT_OFF = 5;
/** The bits of a fixed channel that a write can change without restarting it. */
const INTERRUPT_BITS = 0x81000000;

/** The options of the {@link CommTimers}. */
export interface CommTimersOptions {
  /** The external clock that a channel can select. Without it such a channel stands still. */
  readonly externalClock?: Frequency;
}

/** The eight comm timers: baud clocks, or initiators that ration the DMA's bandwidth (manual, chapter 25). */
@injectable()
export class CommTimers extends Component<CommTimersOptions> {
  readonly regs = this.registers(
    REGISTERS,
    Object.fromEntries(
      CHANNELS.map((channel) => [
        `CTCR${channel}`,
        { write: (access: RegisterWrite) => this.onWrite(channel, access) },
      ]),
    ),
  );
  readonly bus = this.regs.bus;
  readonly irq = new SignalOutput();
  readonly requests = CHANNELS.map(() => new DmaRequestOutput());
  readonly meters = CHANNELS.map(
    (channel) => new ServiceMeterInput({ served: (cycles) => this.serve(channel, cycles) }),
  );
  /** Each baud clock's period in cycles of this block's clock, or 0 while it does not run. */
  readonly baudPeriods = CHANNELS.map(() => new NumberOutput());

  private readonly externalClock = checkNumber('externalClock', this.options.externalClock ?? 0, 0);
  private readonly fixed = [this.regs.CTCR0, this.regs.CTCR1, this.regs.CTCR2, this.regs.CTCR3];
  private readonly controls = [...this.fixed, this.regs.CTCR4, this.regs.CTCR5, this.regs.CTCR6, this.regs.CTCR7];
  /** The cycle at which each channel was started, and the service that it has had in this period. */
  private readonly state = this.declareState({ origins: new Float64Array(8), service: new Float64Array(8) });
  private readonly periodEnds = CHANNELS.map((channel) =>
    this.alarm(`period${channel}`, () => this.endPeriod(channel)),
  );

  protected override onReset(): void {
    for (const channel of CHANNELS) this.restart(channel);
    this.updateInterrupt();
  }

  /** CRV in cycles of this block's clock, or 0 if the channel is off. */
  private span(channel: number): number {
    const { S, PCT, CRV } = this.controls[channel];
    if (PCT >= PERCENT_OFF) return 0;
    const source = channel < FIXED_CHANNELS ? S : S * EXTERNAL_SOURCE;
    if (source < EXTERNAL_SOURCE) return CRV * 2 ** source;
    const { externalClock } = this;
    return source === EXTERNAL_SOURCE && externalClock ? (CRV * this.clock.frequency) / externalClock : 0;
  }

  private onWrite(channel: number, { previous }: RegisterWrite): void {
    const { value, PCT, CRV } = this.controls[channel];
    const ignored = channel < FIXED_CHANNELS ? INTERRUPT_BITS : 0;
    if (((value ^ previous) & ~ignored) !== 0) this.restart(channel);
    if (PCT < PERCENT_OFF && CRV > 0 && this.span(channel) === 0) {
      const message = 'S selects no clock that runs; an external one needs the option externalClock';
      this.report({ code: 'no-clock', register: `CTCR${channel}`, message });
    }
    this.updateInterrupt();
  }

  private restart(channel: number): void {
    const span = this.span(channel);
    const rations = this.controls[channel].M === 1 && span > 0;
    this.state.origins[channel] = this.clock.cycles;
    this.state.service[channel] = 0;
    this.periodEnds[channel].cancel();
    if (rations && channel < FIXED_CHANNELS) this.awaitPeriodEnd(channel);
    this.baudPeriods[channel].set(rations ? 0 : span);
    this.requests[channel].set(rations);
  }

  private awaitPeriodEnd(channel: number): void {
    const span = this.span(channel);
    const origin = this.state.origins[channel];
    const periods = Math.floor((this.clock.cycles - origin) / span) + 1;
    this.periodEnds[channel].atCycle(Math.max(origin + Math.ceil(periods * span), this.clock.cycles + 1));
  }

  private serve(channel: number, cycles: number): void {
    if (!this.requests[channel].asserted) return;
    const span = this.span(channel);
    const share = 2 ** -this.controls[channel].PCT;
    const service = (this.state.service[channel] += cycles);
    if (channel < FIXED_CHANNELS) {
      if (!this.periodEnds[channel].armed) this.awaitPeriodEnd(channel);
      if (service >= span * share) this.requests[channel].set(false);
    } else if (service >= span && share < 1) {
      // The DMA reports work as it begins it, so the pause starts `cycles` from now.
      this.periodEnds[channel].afterCycles(cycles + Math.round(service / share - service));
      this.requests[channel].set(false);
    }
  }

  private endPeriod(channel: number): void {
    const { service } = this.state;
    if (channel < FIXED_CHANNELS) {
      const starved = this.requests[channel].asserted;
      if (starved) this.fixed[channel].I = 1;
      // Further periods without any service would change nothing.
      if (!starved || service[channel] > 0) this.awaitPeriodEnd(channel);
    }
    service[channel] = 0;
    this.requests[channel].set(true);
    this.updateInterrupt();
  }

  private updateInterrupt(): void {
    this.fixed.forEach((control, channel) => {
      const resumes = !control.I && this.requests[channel].asserted && !this.periodEnds[channel].armed;
      if (resumes) this.awaitPeriodEnd(channel);
    });
    this.irq.set(this.fixed.some(({ I, IM }) => I === 1 && IM === 0));
  }
}

declareOptions(CommTimers, ['externalClock']);
