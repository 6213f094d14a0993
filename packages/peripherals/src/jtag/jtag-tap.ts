import { Component, Pin, SignalOutput, type Drive } from '@coldsim/core';
import { checkInteger, declareOptions } from '@coldsim/core/internal';
import { injectable } from 'inversify';
import { BoundaryScanPort } from '../gpio/boundary.js';
import { PAD_NAMES, type PadName } from '../gpio/pads.js';
import { NEXT_STATE, type TapState } from './tap-states.js';

export type { TapState };

/** The codes of the TAP's 6-bit instruction register. Any other acts as BYPASS. */
export const JtagInstruction = {
  EXTEST: 0b000000,
  SAMPLE_PRELOAD: 0b000001,
  ENABLE_TEST_CTRL: 0b000010,
  IDCODE: 0b011101,
  CLAMP: 0b011111,
  HIGHZ: 0b111101,
  BYPASS: 0b111111,
} as const;

/** The options of a {@link JtagTap}. */
export interface JtagTapOptions {
  /** What IDCODE gives. */
  readonly id: number;
}

const { EXTEST, SAMPLE_PRELOAD, ENABLE_TEST_CTRL, IDCODE, CLAMP, HIGHZ } = JtagInstruction;
const INSTRUCTION_BITS = 6;
const TEST_CTRL_BITS = 3;

const bitsOf = (value: number, length: number): number[] => Array.from({ length }, (_, bit) => (value >>> bit) & 1);
const valueOf = (bits: readonly number[]): number => bits.reduce((value, bit, index) => value | (bit << index), 0);

/** The IEEE 1149.1 test access port (manual, chapter 23). A {@link JtagClient} drives it. */
@injectable()
export class JtagTap extends Component<JtagTapOptions> {
  /** The pads of the boundary scan. From TDO on, each has two cells: its level, and then whether it is driven. */
  static readonly PADS: readonly PadName[] = PAD_NAMES;

  /** TRST is active low. The inputs read high while they are open. */
  readonly pins = {
    TCK: new Pin((high) => (high ? this.onRisingEdge() : this.onFallingEdge())),
    TMS: new Pin(),
    TDI: new Pin(),
    TDO: new Pin(),
    TRST: new Pin((high) => high || this.resetLogic()),
  };
  readonly boundary: BoundaryScanPort = new BoundaryScanPort({ driveOf: (pad) => this.driveOf(pad) });
  /** Asserted while the TAP has taken over the pads. */
  readonly chipReset = new SignalOutput();

  private readonly id = checkInteger('id', this.options.id, 0, 2 ** 32 - 1);
  private readonly logic = this.declareState({
    state: 'test-logic-reset' as TapState,
    instruction: IDCODE as number,
    /** The selected register's shift stage, from TDO on. */
    shifted: [] as number[],
    /** The boundary cells' update stage. */
    preloaded: [] as number[],
    testControl: 0,
  });

  get state(): TapState {
    return this.logic.state;
  }

  private resetLogic(): void {
    this.logic.state = 'test-logic-reset';
    this.onFallingEdge();
  }

  private onRisingEdge(): void {
    const { logic, pins } = this;
    if (!pins.TRST.high) return;
    if (logic.state === 'capture-ir') logic.shifted = bitsOf(0b01, INSTRUCTION_BITS);
    else if (logic.state === 'capture-dr') logic.shifted = this.capture();
    else if (this.isShifting) logic.shifted = [...logic.shifted.slice(1), Number(pins.TDI.high)];
    logic.state = NEXT_STATE[logic.state][Number(pins.TMS.high)];
  }

  private onFallingEdge(): void {
    const { logic } = this;
    if (logic.state === 'test-logic-reset') this.select(IDCODE);
    else if (logic.state === 'update-ir') this.select(valueOf(logic.shifted));
    else if (logic.state === 'update-dr') this.update();
    this.pins.TDO.drive(!this.isShifting ? 'float' : logic.shifted[0] ? 'high' : 'low');
  }

  private get isShifting(): boolean {
    return this.state === 'shift-dr' || this.state === 'shift-ir';
  }

  private get scansBoundary(): boolean {
    return this.logic.instruction === EXTEST || this.logic.instruction === SAMPLE_PRELOAD;
  }

  private select(instruction: number): void {
    if (instruction === this.logic.instruction) return;
    this.logic.instruction = instruction;
    this.boundary.peer?.redrive();
    this.chipReset.set(instruction === EXTEST || instruction === CLAMP || instruction === HIGHZ);
  }

  private capture(): number[] {
    const { instruction, testControl } = this.logic;
    if (instruction === IDCODE) return bitsOf(this.id, 32);
    if (instruction === ENABLE_TEST_CTRL) return bitsOf(testControl, TEST_CTRL_BITS);
    if (!this.scansBoundary) return [0];
    return PAD_NAMES.flatMap((pad) => {
      const { high, drive } = this.boundary.peer?.sample(pad) ?? { high: true, drive: 'float' };
      return [Number(high), Number(drive === 'low' || drive === 'high')];
    });
  }

  private update(): void {
    const { logic } = this;
    if (this.scansBoundary) {
      logic.preloaded = [...logic.shifted];
      this.boundary.peer?.redrive();
    } else if (logic.instruction === ENABLE_TEST_CTRL) {
      logic.testControl = valueOf(logic.shifted);
      const message = 'the factory test modes are not modelled';
      if (logic.testControl !== 0) this.report({ code: 'not-modelled', register: 'TEST_CTRL', message });
    }
  }

  private driveOf(pad: PadName): Drive | undefined {
    const { instruction, preloaded } = this.logic;
    if (instruction === HIGHZ) return 'float';
    if (instruction !== EXTEST && instruction !== CLAMP) return undefined;
    const cell = 2 * PAD_NAMES.indexOf(pad);
    return !preloaded[cell + 1] ? 'float' : preloaded[cell] ? 'high' : 'low';
  }
}

declareOptions(JtagTap, ['id']);
