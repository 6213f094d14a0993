import {
  Component,
  defineRegisters,
  formatDuration,
  Pin,
  SignalOutput,
  type Drive,
  type RegisterWrite,
} from '@coldsim/core';
import { declareOptions } from '@coldsim/core/internal';
import { injectable } from 'inversify';

const REGISTERS = defineRegisters({
  GMS: {
    offset: 0x0,
    fields: {
      OCPW: [31, 24],
      OCT: [21, 20],
      ICT: [17, 16],
      WDEN: 15,
      CE: 12,
      SC: 10,
      OD: 9,
      IEN: 8,
      GPIO: [5, 4],
      TMS: [2, 0],
    },
  },
  GCIR: { offset: 0x4, fields: { PRE: [31, 16], CNT: [15, 0] } },
  GPWM: { offset: 0x8, fields: { WIDTH: [31, 16], PWMOP: 8, LOAD: { bits: 0, access: 'pulse' } } },
  GSR: {
    offset: 0xc,
    access: 'w1c',
    fields: {
      CAPTURE: { bits: [31, 16], access: 'ro' },
      OVF: { bits: [14, 12], access: 'ro' },
      PIN: { bits: 8, access: 'ro' },
      TEXP: 3,
      PWMP: 2,
      COMP: 1,
      CAPT: 0,
    },
  },
});

/** By TMS; the codes past these all mean `internal`. */
const MODES = ['off', 'capture', 'compare', 'pwm'] as const;
type Mode = (typeof MODES)[number] | 'internal';

const CaptureType = { AnyEdge: 0, Rising: 1, Falling: 2, Pulse: 3 } as const;
const CompareType = { ForceLow: 0, PulseHigh: 1, PulseLow: 2, Toggle: 3 } as const;

const FLAGS = 0xf;
const COUNTER_RANGE = 0x10000;
const WATCHDOG_SERVICE = 0xa5;

/** The options of a {@link GeneralPurposeTimer}. */
export interface GeneralPurposeTimerOptions {
  /** Whether it has the watchdog, as only GPT0 does; true unless given. */
  readonly watchdog?: boolean;
}

/** A general purpose timer: input capture, output compare, PWM, GPIO, internal timer, watchdog (manual, chapter 11). */
@injectable()
export class GeneralPurposeTimer extends Component<GeneralPurposeTimerOptions> {
  readonly regs = this.registers(REGISTERS, {
    GMS: { write: (access) => this.onModeWrite(access) },
    GCIR: { write: (access) => this.onCountWrite(access) },
    GPWM: { write: (access) => this.onPwmWrite(access) },
    GSR: { peek: () => this.status(), write: (access) => this.onStatusWrite(access) },
  });
  readonly bus = this.regs.bus;
  readonly irq = new SignalOutput();
  /** TINn. */
  readonly input = new Pin((high) => this.onInputEdge(high));
  /** TOUTn. */
  readonly output = new Pin();
  /** Whether it is capturing edges of TINn. */
  readonly listening = new SignalOutput();
  /** Whether it is driving TOUTn. */
  readonly driving = new SignalOutput();
  /** Asserted from the watchdog's expiry until the reset that follows. */
  readonly watchdogReset = new SignalOutput();

  private readonly state = this.declareState({
    counting: false,
    /** A cycle at which the counter held 0. */
    startCycle: 0,
    /** What GCIR held when the count began. */
    prescale: COUNTER_RANGE,
    count: COUNTER_RANGE,
    /** The output is in a pulse or in the active part of a PWM period, or has been toggled high. */
    active: false,
    /** Pulse capture has seen the first of its two edges. */
    inPulse: false,
    /** OVF, less the wraps of the running count. */
    overflowOffset: 0,
    watchdogExpired: false,
  });
  private readonly expiry = this.alarm('expiry', () => this.expire());
  private readonly pulseEnd = this.alarm('pulseEnd', () => this.endPulse());

  protected override onReset(): void {
    this.update();
  }

  private get mode(): Mode {
    return modeOf(this.regs.GMS.TMS);
  }

  private get isWatchdog(): boolean {
    return this.mode === 'internal' && this.regs.GMS.WDEN === 1 && this.options.watchdog !== false;
  }

  private get period(): number {
    return this.state.prescale * this.state.count;
  }

  /** Prescaled counts since the count began. */
  private get ticks(): number {
    return Math.floor((this.clock.cycles - this.state.startCycle) / this.state.prescale);
  }

  private get wraps(): number {
    return this.mode === 'capture' ? Math.floor(this.ticks / COUNTER_RANGE) : 0;
  }

  private status(): number {
    const overflows = (this.state.overflowOffset + this.wraps) & 7;
    return this.regs.GSR.value | (overflows << 12) | (Number(this.input.high) << 8);
  }

  private onModeWrite({ previous, written }: RegisterWrite): void {
    const { GMS } = this.regs;
    const changed = (field: 'CE' | 'WDEN' | 'OCT'): boolean => GMS[field] !== REGISTERS.field('GMS', field, previous);
    if (GMS.WDEN && this.options.watchdog === false) {
      this.report({ code: 'no-watchdog', register: 'GMS', message: 'WDEN has no effect: only GPT0 has a watchdog' });
    }
    const serviced = this.isWatchdog && (changed('WDEN') || written >>> 24 === WATCHDOG_SERVICE);
    if (this.mode !== modeOf(REGISTERS.field('GMS', 'TMS', previous))) this.enterMode();
    else if (this.mode === 'internal' && (changed('CE') || serviced)) this.beginCount();
    else if (this.mode === 'compare' && changed('OCT')) this.idleOutput();
    this.update();
  }

  private onCountWrite({ previous }: RegisterWrite): void {
    // PWM takes new values at the end of its period.
    if (this.mode === 'pwm' || !this.state.counting || this.regs.GCIR.value === previous) return;
    this.beginCount();
    this.update();
  }

  private onPwmWrite({ written }: RegisterWrite): void {
    if (this.mode === 'pwm' && REGISTERS.field('GPWM', 'LOAD', written)) this.beginCount();
    this.update();
  }

  private onStatusWrite({ written }: RegisterWrite): void {
    if (written & FLAGS) this.state.overflowOffset = -this.wraps & 7;
    this.update();
  }

  private enterMode(): void {
    if (this.mode === 'off') this.regs.GSR.value = 0;
    this.idleOutput();
    this.beginCount();
    this.state.overflowOffset = 0;
    this.state.inPulse = false;
  }

  private idleOutput(): void {
    this.state.active = false;
    this.pulseEnd.cancel();
  }

  private beginCount(): void {
    const { state, mode } = this;
    const { GMS, GCIR, GPWM } = this.regs;
    state.overflowOffset = (state.overflowOffset + this.wraps) & 7;
    state.counting = mode === 'internal' ? GMS.CE === 1 : mode !== 'off';
    state.startCycle = this.clock.cycles;
    state.prescale = GCIR.PRE || COUNTER_RANGE;
    state.count = GCIR.CNT || COUNTER_RANGE;
    state.watchdogExpired = false;
    this.expiry.cancel();
    if (mode !== 'pwm') return;
    this.beginPulse(GPWM.WIDTH * state.prescale);
    if (GPWM.WIDTH >= state.count) this.pulseEnd.cancel();
  }

  private beginPulse(cycles: number): void {
    this.state.active = cycles > 0;
    if (cycles > 0) this.pulseEnd.afterCycles(cycles);
    else this.pulseEnd.cancel();
  }

  private endPulse(): void {
    this.state.active = false;
    this.output.drive(this.outputDrive());
  }

  private onInputEdge(high: boolean): void {
    if (this.mode !== 'capture') return;
    const { state } = this;
    const { GMS, GSR } = this.regs;
    if (GMS.ICT === (high ? CaptureType.Falling : CaptureType.Rising)) return;
    state.inPulse = GMS.ICT === CaptureType.Pulse && !state.inPulse;
    if (state.inPulse) {
      this.beginCount();
      // Wraps before the pulse are no part of its width, but those of an unread capture must stay.
      if (!GSR.CAPT) state.overflowOffset = 0;
      return;
    }
    GSR.CAPTURE = this.ticks % COUNTER_RANGE;
    GSR.CAPT = 1;
    if (!GMS.SC || GMS.ICT === CaptureType.Pulse) this.beginCount();
    this.update();
  }

  private expire(): void {
    const { state, mode } = this;
    const { GMS, GSR } = this.regs;
    if (mode === 'pwm') {
      GSR.PWMP = 1;
      this.beginCount();
    } else if (mode === 'compare') {
      GSR.COMP = 1;
      state.counting = GMS.SC === 1;
      if (GMS.OCT === CompareType.Toggle) state.active = !state.active;
      else if (GMS.OCT !== CompareType.ForceLow) this.beginPulse(GMS.OCPW);
    } else {
      GSR.TEXP = 1;
      state.counting = GMS.SC === 1 && !this.isWatchdog;
      if (this.isWatchdog) this.expireWatchdog();
    }
    this.update();
  }

  private expireWatchdog(): void {
    this.state.watchdogExpired = true;
    const timeout = formatDuration(this.clock.durationOf(this.period));
    this.report({
      code: 'watchdog-reset',
      message: `the watchdog was not serviced for ${timeout} and resets the chip`,
    });
  }

  /** Whether the end of the period would change anything. A running internal timer with its flag set costs nothing. */
  private get needsExpiry(): boolean {
    const { GMS, GSR } = this.regs;
    const { mode } = this;
    if (!this.state.counting || mode === 'capture') return false;
    return mode !== 'internal' || this.isWatchdog || !(GMS.SC && GSR.TEXP);
  }

  private outputDrive(): Drive {
    const { GMS, GPWM } = this.regs;
    const { active } = this.state;
    const level = (high: boolean): Drive => (!high ? 'low' : GMS.OD ? 'float' : 'high');
    switch (this.mode) {
      case 'compare':
        return level(active !== (GMS.OCT === CompareType.PulseLow));
      case 'pwm':
        return level(active !== (GPWM.PWMOP === 1));
      case 'internal':
        return GMS.GPIO < 2 ? 'float' : level(GMS.GPIO === 3);
      default:
        return 'float';
    }
  }

  /** Derives the next deadline and the outputs. */
  private update(): void {
    const { GMS, GSR } = this.regs;
    const { expiry, period, mode } = this;
    if (!this.needsExpiry) expiry.cancel();
    else if (!expiry.armed) expiry.afterCycles(period - ((this.clock.cycles - this.state.startCycle) % period));
    this.irq.set(GMS.IEN === 1 && (GSR.value & FLAGS) !== 0);
    // The edges of entering and leaving a mode are not a use of the pin, so that its pad can be assigned before or after.
    const drives = mode === 'compare' || mode === 'pwm';
    if (!drives) this.driving.set(false);
    this.output.drive(this.outputDrive());
    this.driving.set(drives);
    this.listening.set(mode === 'capture');
    this.watchdogReset.set(this.state.watchdogExpired);
  }
}

declareOptions(GeneralPurposeTimer, ['watchdog']);

function modeOf(tms: number): Mode {
  return MODES[tms] ?? 'internal';
}
