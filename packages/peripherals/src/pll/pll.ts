import { Component, defineRegisters, SignalOutput } from '@coldsim/core';
import { injectable } from 'inversify';
import { recordOf } from '../common/record-of.js';

const ENABLE_BITS = {
  COREN: 14,
  CRYENB: 13,
  CRYENA: 12,
  CAN1EN: 11,
  PSCEN: 9,
  USBEN: 7,
  FEC1EN: 6,
  FEC0EN: 5,
  DMAEN: 4,
  CAN0EN: 3,
  FBEN: 2,
  PCIEN: 1,
  MEMEN: 0,
} as const;

const ENABLES = Object.keys(ENABLE_BITS) as (keyof typeof ENABLE_BITS)[];

const REGISTERS = defineRegisters({
  SPCR: { offset: 0, reset: 0x80007aff, fields: { PLLK: { bits: 31, access: 'ro' }, ...ENABLE_BITS } },
});

/** The PLL's control register, which stops and starts the clocks of the chip's modules (manual, section 10.2.2). */
@injectable()
export class Pll extends Component {
  readonly regs = this.registers(REGISTERS, { SPCR: { write: () => this.update() } });
  readonly bus = this.regs.bus;
  /** One for each enable bit, for a clock's `gate`. */
  readonly enables: Readonly<Record<keyof typeof ENABLE_BITS, SignalOutput>> = recordOf(
    ENABLES,
    () => new SignalOutput(true),
  );
  /** CRYENA and CRYENB together: the SEC needs both of its clocks. */
  readonly secEnable = new SignalOutput(true);

  protected override onReset(): void {
    this.update();
  }

  private update(): void {
    const { SPCR } = this.regs;
    if (!SPCR.COREN && this.enables.COREN.asserted) {
      const message = 'COREN is cleared, which stops the core until the next reset';
      this.report({ code: 'core-clock-stopped', register: 'SPCR', message });
    }
    for (const name of ENABLES) this.enables[name].set(SPCR[name] === 1);
    this.secEnable.set(SPCR.CRYENA === 1 && SPCR.CRYENB === 1);
  }
}
