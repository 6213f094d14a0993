import { Component, defineRegisters, Pin, SignalInput, SignalOutput } from '@coldsim/core';
import { checkInteger, declareOptions } from '@coldsim/core/internal';
import { injectable } from 'inversify';

const REGISTERS = defineRegisters({
  SBCR: {
    offset: 0x10,
    reset: 0x80000000,
    fields: { PIN2CPU: 31, PIN2DMA: 30, CPU2DMA: 29, DMA2CPU: 28, PIN2DSPI: 27 },
  },
  SECSACR: { offset: 0x38, fields: { SEQEN: 0 } },
  RSR: { offset: 0x44, access: 'w1c', reset: 1, survivesReset: true, fields: { RSTJTG: 3, RSTWD: 1, RST: 0 } },
  JTAGID: { offset: 0x50, access: 'ro', fields: { JTAGID: [31, 0] } },
});

const MCF5485_JTAG_ID = 0x0800c01d;

/** The options of a {@link SystemIntegrationUnit}. */
export interface SystemIntegrationUnitOptions {
  /** What JTAGID reads; that of an MCF5485 unless given. */
  readonly jtagId?: number;
}

/** The SIU: reset sources and their status, breakpoint routing and the part's identity (manual, chapter 9). */
@injectable()
export class SystemIntegrationUnit extends Component<SystemIntegrationUnitOptions> {
  readonly regs = this.registers(REGISTERS, {
    SBCR: { write: () => this.routeBreakpoints() },
    SECSACR: { write: () => this.secSequential.set(this.regs.SECSACR.SEQEN === 1) },
    RSR: { write: () => this.updateReset() },
    JTAGID: { peek: () => this.jtagId },
  });
  readonly bus = this.regs.bus;
  /** All are active low. */
  readonly pins = {
    RSTI: new Pin(() => this.updateReset()),
    RSTO: new Pin(),
    BKPT: new Pin(() => this.routeBreakpoints()),
  };

  readonly watchdogReset = new SignalInput(() => this.updateReset());
  readonly jtagReset = new SignalInput(() => this.updateReset());
  /** Asserted while any reset source is. */
  readonly chipReset = new SignalOutput();

  readonly coreHalted = new SignalInput(() => this.routeBreakpoints());
  readonly dmaBreakpoint = new SignalInput(() => this.routeBreakpoints());
  readonly haltCore = new SignalOutput();
  readonly haltDma = new SignalOutput();
  readonly haltDspi = new SignalOutput();

  /** SECSACR[SEQEN]. */
  readonly secSequential = new SignalOutput();

  private readonly jtagId: number = checkInteger('jtagId', this.options.jtagId ?? MCF5485_JTAG_ID, 0, 2 ** 32 - 1);

  protected override onReset(): void {
    this.updateReset();
    this.routeBreakpoints();
    this.secSequential.set(false);
  }

  private updateReset(): void {
    const { RSR } = this.regs;
    const fromPin = !this.pins.RSTI.high;
    if (fromPin) RSR.RST = 1;
    if (this.watchdogReset.asserted) RSR.RSTWD = 1;
    if (this.jtagReset.asserted) RSR.RSTJTG = 1;
    const resetting = fromPin || this.watchdogReset.asserted || this.jtagReset.asserted;
    this.chipReset.set(resetting);
    this.pins.RSTO.drive(resetting ? 'low' : 'high');
  }

  private routeBreakpoints(): void {
    const { SBCR } = this.regs;
    const pin = !this.pins.BKPT.high;
    this.haltCore.set((pin && SBCR.PIN2CPU === 1) || (this.dmaBreakpoint.asserted && SBCR.DMA2CPU === 1));
    this.haltDma.set((pin && SBCR.PIN2DMA === 1) || (this.coreHalted.asserted && SBCR.CPU2DMA === 1));
    this.haltDspi.set(pin && SBCR.PIN2DSPI === 1);
  }
}

declareOptions(SystemIntegrationUnit, ['jtagId']);
