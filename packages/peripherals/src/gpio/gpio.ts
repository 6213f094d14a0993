import { Component, Pin, SignalInput, SignalOutput, type Drive, type RegisterHooks } from '@coldsim/core';
import { steady } from '@coldsim/core/internal';
import { injectable } from 'inversify';
import { recordOf } from '../common/record-of.js';
import { BoundaryPort } from './boundary.js';
import {
  FUNCTION_GROUPS,
  GROUP_NAMES,
  isRouted,
  PERIPHERAL_FUNCTIONS,
  PAD_NAMES,
  PADS,
  ROUTED_FUNCTIONS,
  type FunctionGroup,
  type Pad,
  type PadFunction,
  type PadName,
  type PeripheralFunction,
  type RoutedFunction,
} from './pads.js';
import {
  ASSIGNMENT_REGISTER_NAMES,
  PORT_NAMES,
  portMask,
  REGISTERS,
  type GpioRegisters,
  type PortName,
} from './registers.js';

const PADS_OF_PORT = recordOf(PORT_NAMES, (port) => PADS.filter(({ gpio }) => gpio?.[0] === port));
const PADS_OFFERING = recordOf(ROUTED_FUNCTIONS, (use) => PADS.filter(({ uses }) => uses.includes(use)));
const PAD_NAMED = recordOf(PAD_NAMES, (_, index) => PADS[index]);

/**
 * The chip's pads, with their GPIO ports and the multiplexers that assign them (manual, chapter 15).
 *
 * @example
 * ```ts
 * board.connect(board.pins.PSC3_TXD, board.add('led', Led).pin);
 * ```
 */
@injectable()
export class Gpio extends Component {
  readonly regs: GpioRegisters = this.registers(REGISTERS, this.hooks());
  readonly bus = this.regs.bus;
  /** The pads, for the parts around the chip. */
  readonly pins: Readonly<Record<PadName, Pin>> = recordOf(
    PAD_NAMES,
    (name) => new Pin(() => this.onPadChange(PAD_NAMED[name])),
  );
  /** The inner side of the multiplexers, for the timers, the edge port and the DSPI's chip selects. */
  readonly functions: Readonly<Record<RoutedFunction, Pin>> = recordOf(ROUTED_FUNCTIONS, (use) => this.innerPin(use));
  /** Whether a block is using one of those functions, so that a pad which is not assigned to it can be reported. */
  readonly wanted: Readonly<Record<RoutedFunction, SignalInput>> = recordOf(ROUTED_FUNCTIONS, () => new SignalInput());
  /** Whether a function has a pad, or all those of an interface such as `I2C` have. */
  readonly assigned: Readonly<Record<PeripheralFunction | FunctionGroup, SignalOutput>> = recordOf(
    [...PERIPHERAL_FUNCTIONS, ...GROUP_NAMES],
    () => new SignalOutput(),
  );
  /** For the JTAG boundary scan. */
  readonly boundary: BoundaryPort = new BoundaryPort({
    sample: (pad) => ({ high: this.pins[pad].high, drive: this.ownDriveOf(PAD_NAMED[pad]) }),
    redrive: () => this.drivePads(PADS),
  });

  /** What a pad is assigned to now. */
  functionOf(pad: PadName): PadFunction {
    return this.useOf(PAD_NAMED[pad]);
  }

  protected override onReset(): void {
    this.reassign();
  }

  private hooks(): Record<string, RegisterHooks> {
    const hooks: Record<string, RegisterHooks> = {};
    for (const name of ASSIGNMENT_REGISTER_NAMES) hooks[name] = { write: () => this.reassign() };
    for (const port of PORT_NAMES) {
      const change = (alter: (data: number) => number): void => {
        const data = this.regs[`PODR_${port}`];
        const previous = data.value;
        data.value = alter(previous) & portMask(port);
        this.onDataChange(port, previous);
      };
      hooks[`PODR_${port}`] = { write: ({ previous }) => this.onDataChange(port, previous) };
      hooks[`PDDR_${port}`] = { write: () => this.drivePads(PADS_OF_PORT[port]) };
      hooks[`PPDSDR_${port}`] = {
        peek: steady(() => this.levelsOf(port)),
        write: ({ written }) => change((data) => data | written),
      };
      hooks[`PCLRR_${port}`] = { write: ({ written }) => change((data) => data & written) };
    }
    return hooks;
  }

  /** The multiplexer only pulls an inner pin, so a strong level on it comes from the peripheral. */
  private innerPin(use: RoutedFunction): Pin {
    const pin = new Pin();
    this.subscribe(pin.net$, () => {
      this.drivePads(PADS_OFFERING[use]);
      if (!isOutput(use)) return;
      this.checkAssignment(
        use,
        PADS_OFFERING[use].find(({ name }) => this.pins[name].connected),
      );
    });
    return pin;
  }

  private useOf({ by, uses }: Pad): PadFunction {
    return by === undefined ? uses[0] : uses[(this.regs[by[0]] as Record<string, number>)[by[1]]];
  }

  private levelsOf(port: PortName): number {
    let levels = 0;
    for (const { name, gpio } of PADS_OF_PORT[port]) if (gpio && this.pins[name].high) levels |= 1 << gpio[1];
    return levels;
  }

  private onDataChange(port: PortName, previous: number): void {
    const changedOutputs = (previous ^ this.regs[`PODR_${port}`].value) & this.regs[`PDDR_${port}`].value;
    for (const pad of PADS_OF_PORT[port]) {
      if (pad.gpio === undefined || (changedOutputs & (1 << pad.gpio[1])) === 0) continue;
      const use = this.useOf(pad);
      if (use === 'GPIO') {
        this.pins[pad.name].drive(this.driveOf(pad));
        continue;
      }
      this.report({
        code: 'pin-not-gpio',
        severity: this.pins[pad.name].connected ? 'warning' : 'info',
        register: `PODR_${port}`,
        message: `${pad.name} does not follow, since ${pad.by?.[0]} assigns it to ${use}`,
      });
    }
  }

  private drivePads(pads: readonly Pad[]): void {
    for (const pad of pads) this.pins[pad.name].drive(this.driveOf(pad));
  }

  private driveOf(pad: Pad): Drive {
    return this.boundary.peer?.driveOf(pad.name) ?? this.ownDriveOf(pad);
  }

  private ownDriveOf(pad: Pad): Drive {
    const use = this.useOf(pad);
    if (use === 'GPIO' && pad.gpio !== undefined) {
      const [port, bit] = pad.gpio;
      if ((this.regs[`PDDR_${port}`].value >> bit) & 1)
        return (this.regs[`PODR_${port}`].value >> bit) & 1 ? 'high' : 'low';
      return port === 'PCIBR' ? 'pull-up' : 'float';
    }
    const net = isRouted(use) ? this.functions[use].net : 'float';
    return net === 'high' || net === 'low' ? net : 'float';
  }

  private onPadChange(pad: Pad): void {
    const use = this.useOf(pad);
    if (isRouted(use)) return this.feed(use);
    if (use !== 'GPIO' || this.driveOf(pad) === 'high' || this.driveOf(pad) === 'low') return;
    for (const offered of pad.uses) if (isRouted(offered) && !isOutput(offered)) this.checkAssignment(offered, pad);
  }

  /** For a change of level that a function and a pad would have shared. Until then the order of set-up is free. */
  private checkAssignment(use: RoutedFunction, pad: Pad | undefined): void {
    if (pad?.by === undefined || !this.wanted[use].asserted || this.assigned[use].asserted) return;
    const [register, field] = pad.by;
    const message = `${use} is in use but has no pad, and ${pad.name} is assigned to ${this.useOf(pad)}; set ${field} to ${pad.uses.indexOf(use)}`;
    this.report({ code: 'pins-not-assigned', register, message });
  }

  /** Passes the level of its pads on to an input function. */
  private feed(use: RoutedFunction): void {
    if (isOutput(use)) return;
    const pads = PADS_OFFERING[use].filter((pad) => this.useOf(pad) === use && this.pins[pad.name].net !== 'float');
    if (pads.length > 1) {
      const message = `${use} is assigned to ${pads.map(({ name }) => name).join(' and ')}; it sees low when any is low`;
      this.report({ code: 'input-on-several-pins', message });
    }
    this.functions[use].drive(pads.every(({ name }) => this.pins[name].high) ? 'pull-up' : 'pull-down');
  }

  private reassign(): void {
    this.drivePads(PADS);
    for (const use of ROUTED_FUNCTIONS) this.feed(use);
    const inUse = new Set(PADS.map((pad) => this.useOf(pad)));
    for (const use of PERIPHERAL_FUNCTIONS) this.assigned[use].set(inUse.has(use));
    for (const group of GROUP_NAMES) this.assigned[group].set(FUNCTION_GROUPS[group].every((use) => inUse.has(use)));
  }
}

function isOutput(use: RoutedFunction): boolean {
  return use.startsWith('TOUT') || use.startsWith('DACK');
}
