import {
  AddressMap,
  Component,
  InitiatorPort,
  NumberInput,
  SeededRandom,
  SignalOutput,
  type RegisterHooks,
  type RegisterWrite,
} from '@coldsim/core';
import { injectable } from 'inversify';
import { BusMaster } from './bus-master.js';
import { Channel } from './channel.js';
import type { SecHost } from './host.js';
import { CHANNELS, REGISTERS, UNIT_NAMES, UNITS, type SecRegisters, type UnitName } from './registers.js';
import { AesUnit } from './units/aes.js';
import { Arc4Unit } from './units/arc4.js';
import { DesUnit } from './units/des.js';
import { DigestUnit } from './units/digest.js';
import type { ExecutionUnit } from './units/execution-unit.js';
import { RandomUnit } from './units/random.js';

/** The SEC: two channels that run descriptors from memory through five execution units (manual, chapter 22). */
@injectable()
export class SecurityEngine extends Component {
  readonly regs: SecRegisters = this.registers(REGISTERS, {
    ...Object.fromEntries(UNIT_NAMES.flatMap((name) => this.unitHooks(name))),
    EUACRH: { write: () => this.onAssignmentWrite() },
    EUACRL: { write: () => this.onAssignmentWrite() },
    SIMRH: { write: () => this.update() },
    SIMRL: { write: () => this.update() },
    SICRH: { write: ({ written }) => this.clearStatus('SISRH', written) },
    SICRL: { write: ({ written }) => this.clearStatus('SISRL', written) },
    SMCR: { peek: () => (this.controller.current + 1) << 4, write: (access) => this.onMasterControlWrite(access) },
    CCCR: { write: (access) => this.onConfigurationWrite(access) },
    CCPSRH: { peek: (channel) => this.channels[channel].stateCode },
    FR: { write: (access) => this.onFetchWrite(access) },
  });
  readonly bus = this.regs.bus;
  readonly irq = new SignalOutput();

  /** To the XL bus. */
  readonly master: InitiatorPort = new InitiatorPort({
    onComplete: (transaction) => this.controller.complete(transaction),
  });
  /** The private port into the system SRAM. Its window is an offset from MBAR. */
  readonly sram = new AddressMap();
  readonly mbar = new NumberInput();

  private readonly host: SecHost = {
    name: this.name,
    clock: this.clock,
    regs: this.regs,
    state: (name, initial) => this.declareState(initial, { name }),
    alarm: (name, action) => this.alarm(name, action),
    report: (finding) => this.report(finding),
    update: () => this.update(),
  };
  private readonly units: Readonly<Record<UnitName, ExecutionUnit>> = {
    AFEU: new Arc4Unit(this.host),
    DEU: new DesUnit(this.host),
    MDEU: new DigestUnit(this.host),
    RNG: new RandomUnit(this.host, this.own('random', new SeededRandom(this.simulation.seed, this.name))),
    AESU: new AesUnit(this.host),
  };
  private readonly controller: BusMaster = new BusMaster(this.host, this, this.simulation, (n) => this.channels[n]);
  private readonly channels: readonly Channel[] = CHANNELS.map(
    (number) => new Channel(this.host, number, this.controller, this.units),
  );

  protected override onReset(): void {
    for (const name of UNIT_NAMES) this.units[name].reset();
    this.update();
  }

  protected override onRestore(): void {
    for (const name of UNIT_NAMES) this.units[name].forgetSchedule();
  }

  private unitHooks(name: UnitName): [string, RegisterHooks][] {
    const { prefix } = UNITS[name];
    const onStatusWrite = (): void => {
      this.units[name].raise('AE', `${prefix}SR is read-only`);
      this.update();
    };
    const onResetWrite = ({ written }: RegisterWrite): void => {
      this.units[name].onResetWrite(written);
      this.update();
    };
    return [
      [`${prefix}RCR`, { write: onResetWrite }],
      [`${prefix}SR`, { peek: () => this.units[name].status, write: onStatusWrite }],
    ];
  }

  private onAssignmentWrite(): void {
    const { SISRH, SIMRH } = this.regs;
    for (const name of UNIT_NAMES) {
      if (this.units[name].followAssignment()) continue;
      SISRH.AERR |= 1 - SIMRH.AERR;
      const message = `the ${name} cannot be assigned while channel ${this.units[name].holder} is using it`;
      this.report({ code: 'sec-error', register: `EUACR${UNITS[name].word}`, message });
    }
    this.update();
  }

  private onMasterControlWrite({ written }: RegisterWrite): void {
    if (!REGISTERS.field('SMCR', 'SWR', written)) return;
    for (const channel of this.channels) channel.reset();
    this.regs.bank.reset();
    for (const name of UNIT_NAMES) this.units[name].followAssignment();
    this.onReset();
  }

  private onConfigurationWrite({ index, written }: RegisterWrite): void {
    if (REGISTERS.field('CCCR', 'RST', written)) this.channels[index].reset();
    this.update();
  }

  private onFetchWrite({ index, size }: RegisterWrite): void {
    this.channels[index].onFetchWrite(size);
    this.update();
  }

  private clearStatus(register: 'SISRH' | 'SISRL', bits: number): void {
    const status = this.regs[register];
    status.value = (status.value & ~bits) >>> 0;
    this.update();
  }

  private update(): void {
    const { SISRH, SISRL, SIMRH, SIMRL } = this.regs;
    for (const number of CHANNELS) {
      const source = `CHA_${number}_ERR` as const;
      this.channels[number].supervise();
      if (this.channels[number].failed && !SIMRH[source]) SISRH[source] = 1;
    }
    for (const name of UNIT_NAMES) {
      const unit = this.units[name];
      unit.showOwner();
      if (unit.failed && !SIMRL[`${name}_ERR`]) SISRL[`${name}_ERR`] = 1;
      if (unit.done && !SIMRL[`${name}_DN`]) SISRL[`${name}_DN`] = 1;
    }
    this.irq.set((SISRH.value | SISRL.value) !== 0);
  }
}
