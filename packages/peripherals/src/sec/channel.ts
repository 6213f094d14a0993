import { hex, type Alarm, type Command } from '@coldsim/core';
import type { BusMaster, MasterClient } from './bus-master.js';
import { decodeHeader, DESCRIPTOR_SIZE, isSecondary, LONGEST_PAIR, type Header, type Role } from './descriptor.js';
import { NO_CHANNEL, type SecHost } from './host.js';
import { REGISTERS, type SecRegisters, type UnitName } from './registers.js';
import { LONGEST_CONTEXT, type ExecutionUnit } from './units/execution-unit.js';

/** What a channel does next. The numbers are its CCPSRH[STATE] meanwhile. */
const Step = {
  Idle: 0x00,
  Decode: 0x02,
  Close: 0x03,
  Notify: 0x05,
  Stopped: 0x07,
  Claim: 0x08,
  Load: 0x09,
  Store: 0x0a,
  Read: 0x18,
  Loaded: 0x19,
  Work: 0x1b,
} as const;
/** STATE as it differs with a secondary unit, and with the RNG. */
const State = { WaitForRng: 0x14, SnoopedRead: 0x16, WaitForBoth: 0x17 } as const;

const LOADS: readonly Role[] = ['hmacKey', 'hashContext', 'context', 'key'];
const STREAMS: readonly Role[] = ['hashOnly', 'input'];
const STORES: readonly Role[] = ['contextOut', 'keyOut', 'macOut', 'hashOut'];
/** The bytes that go through the units at a time: whole blocks for each of them. */
const CHUNK = 64;
const NO_PAIR = 7;
const NEXT_POINTER = 15;
const ERRORS = 0x3700;
/** The clocks to look at a header and to be given the units. */
const DECODE_CYCLES = 8;

/** A crypto-channel: it fetches descriptors, claims execution units and feeds them (manual, 22.7). */
export class Channel implements MasterClient {
  private readonly state;
  private readonly status: SecRegisters['CCPSRL'][number];
  private readonly descriptor: SecRegisters['CDBUF0'];
  private readonly wake: Alarm;
  private decoded: { readonly word: number; readonly header: Header | string } | undefined = undefined;

  constructor(
    private readonly host: SecHost,
    private readonly number: 0 | 1,
    private readonly master: BusMaster,
    private readonly units: Readonly<Record<UnitName, ExecutionUnit>>,
  ) {
    this.status = host.regs.CCPSRL[number];
    this.descriptor = host.regs[`CDBUF${number}`];
    this.wake = host.alarm(`channel${number}`, () => this.run());
    this.state = host.state(`channel${number}`, {
      step: Step.Idle as number,
      /** The place in the step's list of roles, and the bytes of that pair which have been dealt with. */
      item: 0,
      moved: 0,
      /** The cycle at which the units are through with what they have been given. */
      workUntil: 0,
      /** FR was written while a chain was running. */
      queued: false,
      buffer: new Uint8Array(LONGEST_CONTEXT),
    });
  }

  get buffer(): Uint8Array {
    return this.state.buffer;
  }

  get failed(): boolean {
    return (this.status.value & ERRORS) !== 0;
  }

  get stateCode(): number {
    const { step } = this.state;
    if (step === Step.Read && this.status.MI) return State.SnoopedRead;
    if (step !== Step.Work) return step;
    return this.header.snoops ? State.WaitForBoth : this.header.primary === 'RNG' ? State.WaitForRng : step;
  }

  /** Acts on a write to FR. */
  onFetchWrite(size: number): void {
    const { state, number } = this;
    if (size < 4) return this.fail('PERR', `FR${number} takes all four bytes of a pointer at once`);
    const address = this.host.regs.FR[number].value;
    if (state.step === Step.Idle) return address === 0 ? undefined : this.fetch(address);
    if (state.step === Step.Stopped) this.warn('the channel is stopped by an error; reset it with CCCR[RST] first');
    else if (state.queued) this.warn('it replaces a pointer that was still waiting, whose descriptor is never run');
    state.queued = address !== 0;
  }

  /** Drops the present chain, and resets and frees the units that were claimed dynamically. */
  reset(): void {
    this.halt(Step.Idle);
    this.release();
    this.state.queued = false;
    this.status.value = REGISTERS.specs.CCPSRL.reset;
    for (const cell of [this.host.regs.CDPR[this.number], this.host.regs.FR[this.number], ...this.descriptor]) {
      cell.value = 0;
    }
  }

  /** Follows its units: one of them may have failed, or have become free. */
  supervise(): void {
    const { state, status } = this;
    const failed = Object.values(this.units).some((unit) => unit.owner === this.number && unit.failed);
    status.EUERR = Number(failed);
    if (failed && state.step !== Step.Idle && state.step !== Step.Stopped) this.halt(Step.Stopped);
    if (state.step !== Step.Claim || this.wake.armed) return;
    const wanted = this.usedUnits.find((unit) => unit.holder !== this.number);
    if (wanted?.holder === NO_CHANNEL) this.wake.afterCycles(1);
  }

  transferred(cycles: number): void {
    this.wake.afterCycles(cycles);
  }

  transferFailed(command: Command, address: number): void {
    const { regs } = this.host;
    regs.MEAR.value = address;
    regs.SISRL.TEA |= 1 - regs.SIMRL.TEA;
    this.fail('TEA', `the ${command} at ${hex(address)} ends in a bus error`);
    this.host.update();
  }

  /** The header in CDBUF. Only a legal one gets past {@link decode}. */
  private get header(): Header {
    return this.headerOrProblem as Header;
  }

  private get headerOrProblem(): Header | string {
    const word = this.descriptor[0].value;
    if (this.decoded?.word !== word) this.decoded = { word, header: decodeHeader(word) };
    return this.decoded.header;
  }

  private get primary(): ExecutionUnit {
    return this.units[this.header.primary];
  }

  private get usedUnits(): ExecutionUnit[] {
    return this.header.snoops ? [this.primary, this.units.MDEU] : [this.primary];
  }

  private unitFor(role: Role): ExecutionUnit {
    return isSecondary(role) ? this.units.MDEU : this.primary;
  }

  private lengthOf(role: Role): number {
    const pair = this.header.roles.indexOf(role);
    return pair < 0 ? 0 : this.descriptor[1 + 2 * pair].value & 0xffff;
  }

  /** The bytes that pass through the units for a stream. The RNG makes as many as are asked for. */
  private streamLength(role: Role): number {
    return this.lengthOf(role === 'input' && this.header.primary === 'RNG' ? 'output' : role);
  }

  private run(): void {
    while (this.step());
    this.host.update();
  }

  /** Takes the next step. Returns false if something has to be waited for. */
  private step(): boolean {
    switch (this.state.step) {
      case Step.Decode:
        return this.decode();
      case Step.Claim:
        return this.claim();
      case Step.Load:
        return this.load();
      case Step.Loaded:
        return this.loaded();
      case Step.Read:
        return this.read();
      case Step.Work:
        return this.unitsAreFree() && this.work();
      case Step.Store:
        return this.unitsAreFree() && this.store();
      case Step.Close:
        return this.close();
      case Step.Notify:
        return this.notify();
      default:
        return false;
    }
  }

  private go(step: number, item = 0): true {
    this.state.step = step;
    this.state.item = item;
    this.state.moved = 0;
    return true;
  }

  private fetch(address: number): void {
    this.host.regs.CDPR[this.number].value = address;
    this.go(Step.Decode);
    this.master.start(this.number, 'read', address, DESCRIPTOR_SIZE);
  }

  private transfer(command: Command, role: Role, offset: number, length: number): false {
    const pair = this.header.roles.indexOf(role);
    this.status.PAIR_PTR = pair;
    this.master.start(this.number, command, this.descriptor[2 + 2 * pair].value + offset, length);
    return false;
  }

  private unitsAreFree(): boolean {
    if (this.host.clock.cycles >= this.state.workUntil) return true;
    this.wake.atCycle(this.state.workUntil);
    return false;
  }

  /** The units work side by side, and while the bus moves their data. */
  private occupy(cycles: readonly number[]): void {
    this.state.workUntil = Math.max(this.state.workUntil, this.host.clock.cycles) + Math.max(...cycles);
  }

  private decode(): false {
    const words = new DataView(this.buffer.buffer);
    this.descriptor.forEach((cell, index) => (cell.value = words.getUint32(4 * index)));
    const header = this.headerOrProblem;
    if (typeof header === 'string') {
      this.fail('DERR', `the header ${hex(this.descriptor[0].value)} is illegal: ${header}`);
    } else {
      this.status.PR = 1;
      this.go(Step.Claim);
      this.wake.afterCycles(DECODE_CYCLES);
    }
    return false;
  }

  private claim(): boolean {
    const { header, status, number, usedUnits } = this;
    for (const [place, unit] of usedUnits.entries()) {
      if (unit.holder === number) continue;
      status[place === 0 ? 'PR' : 'SR'] = 1;
      if (unit.assignedTo === 1 - number) {
        this.fail('SERR', `the ${unit.name} is statically assigned to channel ${unit.assignedTo}`);
        return false;
      }
      if (unit.holder !== NO_CHANNEL) return false;
      unit.claim(number, place === 0 ? header.primaryMode : header.secondaryMode);
      if (place === 0) status.PG = status.PRD = 1;
      else status.SG = status.SRD = 1;
      if (unit.failed) return false;
    }
    status.STAT = Number(usedUnits.every((unit) => unit.assignedTo === number));
    if (header.snoops) status[header.inbound ? 'MI' : 'MO'] = 1;
    return this.go(Step.Load);
  }

  private load(): boolean {
    const { state } = this;
    while (state.item < LOADS.length && this.lengthOf(LOADS[state.item]) === 0) state.item++;
    if (state.item === LOADS.length) return this.begin();
    const role = LOADS[state.item];
    state.step = Step.Loaded;
    return this.transfer('read', role, 0, Math.min(this.lengthOf(role), LONGEST_CONTEXT));
  }

  private loaded(): true {
    const role = LOADS[this.state.item];
    const length = this.lengthOf(role);
    const bytes = this.buffer.subarray(0, length);
    if (role === 'key' || role === 'hmacKey') this.unitFor(role).loadKey(bytes, length);
    else this.unitFor(role).loadContext(bytes);
    return this.go(Step.Load, this.state.item + 1);
  }

  private begin(): boolean {
    const { primary, usedUnits } = this;
    const [hashOnly, size] = STREAMS.map((role) => this.streamLength(role));
    for (const role of STREAMS) {
      const length = this.lengthOf(role);
      if (length > LONGEST_PAIR) this.unitFor(role).raise('DSE', `${length} bytes are more than a pair's 32768`);
    }
    const job = { size, outputSize: this.lengthOf('output'), storesContext: this.lengthOf('contextOut') > 0 };
    const hashJob = { size: hashOnly + size, outputSize: 0, storesContext: this.lengthOf('hashOut') > 0 };
    this.occupy(usedUnits.map((unit) => unit.begin(unit === primary ? job : hashJob)));
    return !usedUnits.some((unit) => unit.failed) && this.go(Step.Read);
  }

  private read(): boolean {
    const { state, status } = this;
    const role = STREAMS[state.item];
    const left = this.streamLength(role) - state.moved;
    if (left > 0) {
      state.step = Step.Work;
      return this.lengthOf(role) === 0 || this.transfer('read', role, state.moved, Math.min(left, CHUNK));
    }
    if (role === 'hashOnly') return this.go(Step.Read, 1);
    this.occupy(this.usedUnits.map((unit) => unit.finish()));
    status.PD = 1;
    status.SD = status.SG;
    return this.go(Step.Store);
  }

  private work(): boolean {
    const { state, buffer } = this;
    const { snoops, inbound } = this.header;
    const role = STREAMS[state.item];
    const offset = state.moved;
    const length = Math.min(this.streamLength(role) - offset, CHUNK);
    const hashesFirst = role === 'hashOnly' || (snoops && inbound);
    buffer.fill(0, length, CHUNK);
    this.occupy([
      hashesFirst ? this.units.MDEU.process(buffer, length) : 0,
      role === 'input' ? this.primary.process(buffer, length) : 0,
      snoops && !hashesFirst ? this.units.MDEU.process(buffer, length) : 0,
    ]);
    state.moved += length;
    state.step = Step.Read;
    const written = role === 'input' ? Math.min(length, this.lengthOf('output') - offset) : 0;
    return written <= 0 || this.transfer('write', 'output', offset, written);
  }

  private store(): boolean {
    const { state } = this;
    while (state.item < STORES.length && this.lengthOf(STORES[state.item]) === 0) state.item++;
    if (state.item === STORES.length) return this.go(Step.Close);
    const role = STORES[state.item++];
    const unit = this.unitFor(role);
    const length = this.lengthOf(role);
    const whole = role === 'keyOut' ? unit.keyOut : role === 'macOut' ? unit.mac : unit.contextOut(length);
    const bytes = whole.subarray(0, length);
    this.buffer.set(bytes);
    return bytes.length === 0 || this.transfer('write', role, 0, bytes.length);
  }

  /** CCCR counts as it is now, since some drivers write it after FR. */
  private close(): boolean {
    const { regs } = this.host;
    const { WE, NT } = regs.CCCR[this.number];
    // The units' done interrupts must be latched before their reset takes them away.
    this.host.update();
    this.release();
    this.status.value = NO_PAIR;
    if (!this.header.notifies && !NT && this.nextAddress !== 0) return this.goOn();
    this.go(Step.Notify);
    if (!WE) return true;
    new DataView(this.buffer.buffer).setUint32(0, this.descriptor[0].value | 0xff000000);
    this.master.start(this.number, 'write', regs.CDPR[this.number].value, 4);
    return false;
  }

  private notify(): false {
    const { CCCR, SISRH, SIMRH } = this.host.regs;
    const source = `CHA_${this.number}_DN` as const;
    if (CCCR[this.number].CDIE && !SIMRH[source]) SISRH[source] = 1;
    return this.goOn();
  }

  private get nextAddress(): number {
    return this.host.regs.CCCR[this.number].NE ? this.descriptor[NEXT_POINTER].value : 0;
  }

  private goOn(): false {
    const { state, nextAddress } = this;
    if (nextAddress !== 0) {
      this.fetch(nextAddress);
    } else if (state.queued) {
      state.queued = false;
      this.fetch(this.host.regs.FR[this.number].value);
    } else {
      this.go(Step.Idle);
    }
    return false;
  }

  private release(): void {
    for (const unit of Object.values(this.units)) if (unit.holder === this.number) unit.release();
  }

  private halt(step: number): void {
    this.go(step);
    this.state.workUntil = 0;
    this.wake.cancel();
    this.master.cancel(this.number);
    for (const unit of Object.values(this.units)) if (unit.holder === this.number) unit.abandon();
  }

  private fail(error: 'TEA' | 'PERR' | 'DERR' | 'SERR', cause: string): void {
    const { number, host } = this;
    this.status[error] = 1;
    this.halt(Step.Stopped);
    const place = error === 'PERR' ? '' : ` at descriptor ${hex(host.regs.CDPR[number].value)}`;
    const message = `channel ${number} stops with ${error}${place}: ${cause}`;
    host.report({ code: 'sec-error', register: `CCPSRL${number}`, message });
  }

  private warn(problem: string): void {
    const register = `FR${this.number}`;
    this.host.report({ code: 'sec-fetch-lost', register, message: `${register} is written, but ${problem}` });
  }
}
