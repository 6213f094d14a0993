import { Component, defineRegisters, Pin, SignalOutput } from '@coldsim/core';
import { steady } from '@coldsim/core/internal';
import { injectable } from 'inversify';
import { numberedBits } from '../common/fields.js';
import { recordOf } from '../common/record-of.js';

const REGISTERS = defineRegisters({
  EPPAR: {
    offset: 0x0,
    width: 16,
    fields: {
      EPPA7: [15, 14],
      EPPA6: [13, 12],
      EPPA5: [11, 10],
      EPPA4: [9, 8],
      EPPA3: [7, 6],
      EPPA2: [5, 4],
      EPPA1: [3, 2],
    },
  },
  EPDDR: { offset: 0x4, width: 8, fields: numberedBits('EPDD', 1, 7) },
  EPIER: { offset: 0x5, width: 8, fields: numberedBits('EPIE', 1, 7) },
  EPDR: { offset: 0x8, width: 8, reset: 0xfe, fields: numberedBits('EPD', 1, 7) },
  EPPDR: { offset: 0x9, width: 8, access: 'ro', fields: numberedBits('EPPD', 1, 7) },
  EPFR: { offset: 0xc, width: 8, access: 'w1c', fields: numberedBits('EPF', 1, 7) },
});

const LINES = ['IRQ1', 'IRQ2', 'IRQ3', 'IRQ4', 'IRQ5', 'IRQ6', 'IRQ7'] as const;
type Line = (typeof LINES)[number];

/** The bits of an EPPA field. With neither, the pin is level-sensitive. */
const RISING = 1;
const FALLING = 2;

/** The edge port: seven pins that interrupt on a level or an edge, or serve as GPIO (manual, chapter 14). */
@injectable()
export class EdgePort extends Component {
  readonly regs = this.registers(REGISTERS, {
    EPPAR: { write: () => this.updateRequests() },
    EPDDR: { write: () => this.update() },
    EPIER: { write: () => this.updateRequests() },
    EPDR: { write: () => this.drivePins() },
    EPPDR: { peek: steady(() => this.levels()) },
    EPFR: { write: () => this.updateRequests() },
  });
  readonly bus = this.regs.bus;
  readonly pins: Readonly<Record<Line, Pin>> = recordOf(
    LINES,
    (_, index) => new Pin((high) => this.onEdge(index + 1, high)),
  );
  /** The interrupt request of each pin. */
  readonly irqs: Readonly<Record<Line, SignalOutput>> = recordOf(LINES, () => new SignalOutput());
  /** Whether each pin is an input with its interrupt enabled. */
  readonly listening: Readonly<Record<Line, SignalOutput>> = recordOf(LINES, () => new SignalOutput());

  protected override onReset(): void {
    this.update();
  }

  private update(): void {
    this.drivePins();
    this.updateRequests();
  }

  private levels(): number {
    return LINES.reduce((levels, line, index) => levels | (Number(this.pins[line].high) << (index + 1)), 0);
  }

  private edgesOf(number: number): number {
    return (this.regs.EPPAR.value >> (2 * number)) & 3;
  }

  private onEdge(number: number, high: boolean): void {
    if (this.edgesOf(number) & (high ? RISING : FALLING)) this.regs.EPFR.value |= 1 << number;
    this.updateRequests();
  }

  private drivePins(): void {
    const { EPDDR, EPDR } = this.regs;
    LINES.forEach((line, index) => {
      const bit = 2 << index;
      this.pins[line].drive(!(EPDDR.value & bit) ? 'float' : EPDR.value & bit ? 'high' : 'low');
    });
  }

  private updateRequests(): void {
    const { EPDDR, EPIER, EPFR } = this.regs;
    LINES.forEach((line, index) => {
      const bit = 2 << index;
      const pending = this.edgesOf(index + 1) === 0 ? !this.pins[line].high : (EPFR.value & bit) !== 0;
      this.irqs[line].set(pending && (EPIER.value & bit) !== 0);
      this.listening[line].set((EPIER.value & ~EPDDR.value & bit) !== 0);
    });
  }
}
