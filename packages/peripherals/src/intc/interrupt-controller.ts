import {
  Component,
  ConfigurationError,
  NumberOutput,
  SignalInput,
  TargetPort,
  us,
  type Duration,
  type RegisterHooks,
  type Status,
  type Transaction,
} from '@coldsim/core';
import { injectable } from 'inversify';
import { Subject, type Observable } from 'rxjs';
import { LatencyMeter, NOT_WAITING, type InterruptLatency, type LatencyTallies } from './latency-meter.js';
import { LAST_FIXED_SOURCE, REGISTERS, type IcrName, type IntcRegisters } from './registers.js';

const SOURCE_COUNT = 64;
const FIRST_VECTOR = 64;
const SPURIOUS_VECTOR = 24;
/** What IACKLPR shows as the priority of a fixed source, which ranks between priorities 4 and 3. */
const MIDPOINT = 8;
const MIDPOINT_RANK = 3.5;
const NONE = 0;
/** Firmware may unmask a source that is already requesting just before it gives it a level. */
const LEVEL_GRACE = us(100);

/** A change in a source's request, or its acknowledge. */
export interface InterruptEvent {
  /** `request` and `clear` follow the source's line or its INTFRC bit, whatever the mask. */
  readonly kind: 'request' | 'clear' | 'acknowledge';
  readonly time: Duration;
  /** 0 for a spurious acknowledge. */
  readonly source: number;
  readonly level: number;
  readonly vector: number;
  /** For the first acknowledge of a request: the time since it was raised. */
  readonly latency?: Duration;
}

/**
 * The interrupt controller: 63 sources on 7 levels of 9 priorities (manual, chapter 13).
 *
 * @example
 * ```ts
 * const worstCase = machine.get('intc').latency(54).max;
 * ```
 */
@injectable()
export class InterruptController extends Component {
  readonly regs: IntcRegisters = this.registers(REGISTERS, {
    ...this.controlHooks(),
    IMRH: { write: () => this.onConfigure() },
    IMRL: { write: ({ written }) => this.onLowMaskWrite(written) },
    INTFRCH: { write: ({ previous }) => this.onForceWrite(32, previous, this.regs.INTFRCH.value) },
    INTFRCL: { write: ({ previous }) => this.onForceWrite(0, previous, this.regs.INTFRCL.value) },
    SWIACK: { peek: () => this.vectorOf(this.best(this.ipl.value), 0), read: () => this.acknowledgeAny() },
    L1IACK: this.levelHooks(1),
    L2IACK: this.levelHooks(2),
    L3IACK: this.levelHooks(3),
    L4IACK: this.levelHooks(4),
    L5IACK: this.levelHooks(5),
    L6IACK: this.levelHooks(6),
    L7IACK: this.levelHooks(7),
  });
  readonly bus = this.regs.bus;
  /** By source number. There is no source 0, so the first input does nothing. */
  readonly sources: readonly SignalInput[] = Array.from(
    { length: SOURCE_COUNT },
    (_, source) => new SignalInput((asserted) => this.onSource(source, asserted)),
  );
  /** The highest level with an active request, or 0. */
  readonly ipl = new NumberOutput();
  /** The core's acknowledge cycle: a one-byte read, whose address is the level, returns the vector. */
  readonly iack = new TargetPort({ transport: (transaction) => this.onAcknowledgeCycle(transaction) });

  private readonly controls = this.sources.map((_, source) => this.regs[`ICR${source || 1}` as IcrName]);
  private readonly meter = new LatencyMeter(
    this.declareState({ requestTimes: new Float64Array(SOURCE_COUNT).fill(NOT_WAITING) }),
    this.declareState({ latencies: {} as LatencyTallies }, { name: 'measured', survivesReset: true }),
  );
  private readonly events = new Subject<InterruptEvent>();
  private readonly levelCheck = this.alarm('levelCheck', () => this.reportWithoutLevel());

  /** Emits each request, its end and each acknowledge. */
  get events$(): Observable<InterruptEvent> {
    return this.events;
  }

  /** How long a source's requests have waited for their acknowledge since power-on, time spent masked included. */
  latency(source: number): InterruptLatency {
    if (!Number.isInteger(source) || source < 1 || source >= SOURCE_COUNT) {
      throw new ConfigurationError(
        `Interrupt sources are numbered 1 to 63, not ${source}. A vector is 64 + its source.`,
      );
    }
    return this.meter.summary(source);
  }

  protected override onReset(): void {
    this.sources.forEach((input, source) => input.asserted && this.onSource(source, true));
    this.update();
  }

  private controlHooks(): Partial<Record<IcrName, RegisterHooks>> {
    const hooks: Partial<Record<IcrName, RegisterHooks>> = {};
    const configure = { write: () => this.onConfigure() };
    for (let source = LAST_FIXED_SOURCE + 1; source < SOURCE_COUNT; source++) {
      hooks[`ICR${source}` as IcrName] = configure;
    }
    return hooks;
  }

  private levelHooks(level: number): RegisterHooks {
    return { peek: () => this.vectorOf(this.best(level), SPURIOUS_VECTOR), read: () => this.acknowledgeLevel(level) };
  }

  private levelOf(source: number): number {
    return source <= LAST_FIXED_SOURCE ? source : this.controls[source].IL;
  }

  private vectorOf(source: number, otherwise: number): number {
    return source === NONE ? otherwise : FIRST_VECTOR + source;
  }

  /** The active sources among the 32 from `first`. */
  private active(first: number): number {
    const { IPRH, IPRL, IMRH, IMRL, INTFRCH, INTFRCL } = this.regs;
    return first === 0 ? (IPRL.value & ~IMRL.value) | INTFRCL.value : (IPRH.value & ~IMRH.value) | INTFRCH.value;
  }

  /** The active source that ranks highest at a level. Of equals, the one with the higher number. */
  private best(level: number): number {
    let [winner, winningRank] = [NONE, -1];
    for (let first = 0; level > 0 && first < SOURCE_COUNT; first += 32) {
      for (let bits = this.active(first); bits !== 0; bits &= bits - 1) {
        const source = first + lowestBit(bits);
        const rank = source <= LAST_FIXED_SOURCE ? MIDPOINT_RANK : this.controls[source].IP;
        if (this.levelOf(source) === level && rank >= winningRank) [winner, winningRank] = [source, rank];
      }
    }
    return winner;
  }

  private onSource(source: number, asserted: boolean): void {
    if (source === NONE) return;
    const { IPRH, IPRL, INTFRCH, INTFRCL } = this.regs;
    const [pending, forced] = source < 32 ? [IPRL, INTFRCL] : [IPRH, INTFRCH];
    const bit = 1 << (source & 31);
    const value = (asserted ? pending.value | bit : pending.value & ~bit) >>> 0;
    if (value === pending.value) return;
    pending.value = value;
    if ((forced.value & bit) === 0) this.noteRequest(source, asserted);
    this.update();
  }

  private onForceWrite(first: number, previous: number, forced: number): void {
    const pending = (first === 0 ? this.regs.IPRL : this.regs.IPRH).value;
    for (let bits = (previous ^ forced) & ~pending; bits !== 0; bits &= bits - 1) {
      const bit = lowestBit(bits);
      this.noteRequest(first + bit, ((forced >>> bit) & 1) === 1);
    }
    this.onConfigure();
  }

  private onLowMaskWrite(written: number): void {
    if (written & 1) this.regs.IMRH.value = this.regs.IMRL.value = 0xffffffff;
    this.onConfigure();
  }

  private onConfigure(): void {
    this.checkPriorities();
    this.update();
  }

  private checkPriorities(): void {
    const { IMRH, IMRL, INTFRCH, INTFRCL } = this.regs;
    const holders: (number | undefined)[] = [];
    for (let first = 0; first < SOURCE_COUNT; first += 32) {
      const enabled = first === 0 ? (~IMRL.value | INTFRCL.value) & ~0xff : ~IMRH.value | INTFRCH.value;
      for (let bits = enabled; bits !== 0; bits &= bits - 1) {
        const source = first + lowestBit(bits);
        const { IL, IP, value } = this.controls[source];
        const holder = holders[value];
        holders[value] = source;
        if (IL === 0 || holder === undefined) continue;
        const message =
          `sources ${holder} and ${source} are both enabled at level ${IL}, priority ${IP}, which is undefined ` +
          'on silicon; give each its own level or priority';
        this.report({ code: 'shared-interrupt-priority', register: `ICR${source}`, message });
      }
    }
  }

  private reportWithoutLevel(): void {
    for (let source = LAST_FIXED_SOURCE + 1; source < SOURCE_COUNT; source++) {
      if (((this.active(source & 32) >>> source) & 1) === 0 || this.levelOf(source) !== 0) continue;
      const message = `source ${source} is requesting and unmasked, but at level 0 it never interrupts; give it a level from 1 to 7`;
      // Firmware that clears a whole mask register uses level 0 to turn its sources off.
      const masks = source < 32 ? this.regs.IMRL.value >>> (LAST_FIXED_SOURCE + 1) : this.regs.IMRH.value;
      const severity = masks === 0 ? 'info' : 'warning';
      this.report({ code: 'no-interrupt-level', severity, register: `ICR${source}`, message });
    }
  }

  private noteRequest(source: number, requesting: boolean): void {
    const time = this.simulation.scheduler.now();
    this.meter.requestChanged(source, requesting, time);
    if (!this.events.observed) return;
    const kind = requesting ? 'request' : 'clear';
    this.events.next({ kind, time, source, level: this.levelOf(source), vector: FIRST_VECTOR + source });
  }

  private onAcknowledgeCycle(transaction: Transaction): Status {
    if (transaction.command !== 'read' || transaction.address < 1 || transaction.address > 7) return 'error';
    const level = transaction.address;
    const vector = this.acknowledgeLevel(level);
    transaction.value = vector;
    if (vector === SPURIOUS_VECTOR) {
      const message = `the level ${level} request was masked or withdrawn before its acknowledge; raise SR[I] while changing a mask`;
      this.report({ code: 'spurious-interrupt', message });
    }
    return 'ok';
  }

  private acknowledgeLevel(level: number): number {
    return this.acknowledge(this.best(level), level);
  }

  private acknowledgeAny(): number {
    const level = this.ipl.value;
    if (level > 0) return this.acknowledgeLevel(level);
    this.regs.IACKLPR.value = 0;
    return 0;
  }

  private acknowledge(source: number, level: number): number {
    const { IACKLPR } = this.regs;
    const vector = this.vectorOf(source, SPURIOUS_VECTOR);
    IACKLPR.value = 0;
    if (source !== NONE) {
      IACKLPR.LEVEL = level;
      IACKLPR.PRI = source <= LAST_FIXED_SOURCE ? MIDPOINT : this.controls[source].IP;
    }
    const time = this.simulation.scheduler.now();
    const latency = this.meter.acknowledged(source, time);
    if (this.events.observed) this.events.next({ kind: 'acknowledge', time, source, level, vector, latency });
    return vector;
  }

  /** Derives IRLR and the level for the core. */
  private update(): void {
    let levels = 0;
    for (let first = 0; first < SOURCE_COUNT; first += 32) {
      for (let bits = this.active(first); bits !== 0; bits &= bits - 1) {
        levels |= 1 << this.levelOf(first + lowestBit(bits));
      }
    }
    if ((levels & 1) !== 0) {
      if (!this.levelCheck.armed) this.levelCheck.after(LEVEL_GRACE);
    } else if (this.levelCheck.armed) {
      this.levelCheck.cancel();
    }
    this.regs.IRLR.value = levels & 0xfe;
    this.ipl.set(31 - Math.clz32(levels | 1));
  }
}

function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}
