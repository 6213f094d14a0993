import {
  ConfigurationError,
  Stub,
  System,
  type BlockClass,
  type Component,
  type Duration,
  type SimulationOptions,
  type Stop,
} from '@coldsim/core';
import { FlexBus, PeripheralBus } from '@coldsim/bus';
import { ColdFireV4e } from '@coldsim/cpu';
import { Psc, SerialTerminal } from '@coldsim/peripherals';
import type { BoardBuilder } from './board-builder.js';
import { explainFailedBoot, foldIntoFlash } from './boot-flash.js';
import type { ChipSettings } from './chip/builder.js';
import type { ChipPart } from './chip/parts.js';
import { MachineConsole } from './console.js';
import { describeMachine } from './describe-machine.js';
import type { Fault, InjectedFault } from './faults/fault.js';
import { FaultInjector } from './faults/injector.js';
import { parseImage, type Image } from './loaders/index.js';
import { MachineMemory } from './machine-memory.js';
import { entryState, setUpPeripherals } from './monitor.js';
import { placeImage } from './place-image.js';

/**
 * How firmware gets control. `monitor`: memory, the console and MBAR are set up as the dBUG monitor leaves them, and
 * the image is entered at its entry point. `reset`: the image is put in the boot flash, and the chip starts cold.
 */
export type StartMode = 'monitor' | 'reset';

/**
 * A board that is built and powered on.
 *
 * @example
 * ```ts
 * const machine = bare.build();
 * machine.load(elfBytes);
 * const { reason, status } = machine.run(ms(100));
 * ```
 */
export class Machine<Blocks extends object = object> extends System<Blocks> {
  readonly console: MachineConsole = new MachineConsole({
    run: (duration) => this.run(duration),
    stop: (stop) => this.simulation.stop(stop),
    type: (bytes) => this.needed('console', SerialTerminal, 'take console input').send(bytes),
    describeState: () => describeMachine(this),
  });
  readonly memory: MachineMemory = new MachineMemory(
    () => this.cpu,
    (name) => this.symbol(name),
  );

  /** The blocks that every board with this chip starts out with. @internal */
  builtIn: readonly string[] = [];

  private readonly loaded: Image[] = [];
  private monitorStack = 0;
  private resetChip = (): void => undefined;

  /** Machines are made with `board.build()`. @internal */
  constructor(
    /** @internal */
    readonly settings: ChipSettings & { readonly name?: string },
    readonly start: StartMode,
    options: SimulationOptions,
  ) {
    super(options);
    this.diagnostics.symbolAt = (address) => this.symbolAt(address);
  }

  get chip(): ChipPart {
    return this.settings.chip;
  }

  get cpu(): ColdFireV4e {
    return this.needed('cpu', ColdFireV4e, 'run or inspect firmware');
  }

  /** The images loaded so far. */
  get images(): readonly Image[] {
    return this.loaded;
  }

  /**
   * Loads an image, whole or not at all. From the monitor, the first image that has an entry point is the one entered.
   *
   * @throws ConfigurationError if the file is bad or does not fit the board.
   */
  load(firmware: Image | Uint8Array): Image {
    const image = firmware instanceof Uint8Array ? parseImage(firmware, { name: 'firmware' }) : firmware;
    if (!Array.isArray(image?.segments)) {
      throw new ConfigurationError("Firmware is loaded from a file's bytes, or from what parseImage() makes of them.");
    }
    this.place(image);
    if (
      this.start === 'monitor' &&
      image.entry !== undefined &&
      this.loaded.every(({ entry }) => entry === undefined)
    ) {
      this.cpu.startAt(entryState(image.entry, this.monitorStack));
    }
    this.loaded.push(image);
    return image;
  }

  /** Takes a snapshot's images, for their symbols, unless it has loaded its own. @internal */
  adoptImages(images: readonly Image[]): void {
    if (this.loaded.length === 0) this.loaded.push(...images);
  }

  /** The address of one of the firmware's symbols. */
  symbol(name: string): number {
    for (const { symbols } of this.loaded) {
      const address = symbols.get(name)?.address;
      if (address !== undefined) return address;
    }
    throw new ConfigurationError(`The firmware has no symbol '${name}'.`);
  }

  /** An address as `main+0x8`, if the firmware has a symbol there. */
  symbolAt(address: number): string | undefined {
    return this.loaded.map(({ symbols }) => symbols.describe(address)).find((name) => name !== undefined);
  }

  override run(duration?: Duration): Stop {
    const stop = super.run(duration);
    if (stop.reason === 'exit') this.drainConsole();
    return stop;
  }

  /**
   * Schedules a fault, which is saved state from then on.
   *
   * @example
   * ```ts
   * const fault = machine.inject(faults.i2cNak('eeprom', { after: ms(5), count: 3 }));
   * ```
   */
  inject(fault: Fault): InjectedFault {
    return this.faultInjector.add(fault);
  }

  /** Every fault injected so far, those of the board first. */
  get faults(): readonly InjectedFault[] {
    return this.faultInjector.all;
  }

  /** Resets the chip. Memories, and the parts around the chip, keep their state. */
  reset(): void {
    this.resetChip();
    this.run(0);
  }

  /** Joins the machine's own parts to the blocks, once those exist. @internal */
  finishBuild({ chipReset, monitorWrites, memorySetup }: BoardBuilder): void {
    this.monitorStack = memorySetup.sdramEnd;
    this.resetChip = () => chipReset.pulse();
    const cpu = this.blocks.get('cpu');
    if (cpu instanceof ColdFireV4e) cpu.semihostingHost ??= { write: (_stream, bytes) => this.console.print(bytes) };
    const terminal = this.blocks.get('console');
    if (terminal instanceof SerialTerminal) {
      this.simulation.observe(terminal.received$, (byte) => this.console.print(Uint8Array.of(byte)));
    }
    const { bootBus } = this;
    if (bootBus !== undefined) {
      this.simulation.observe(this.diagnostics.reported$, ({ code }) => {
        if (code === 'double-fault') explainFailedBoot(bootBus, this.loaded);
      });
    }
    const ipbus = this.blocks.get('ipbus');
    if (this.start === 'monitor' && ipbus instanceof PeripheralBus) {
      const writes = [...memorySetup.monitorWrites(this.blocks), ...monitorWrites];
      setUpPeripherals(ipbus.targets, writes);
      this.simulation.observe(chipReset.resets$, () => setUpPeripherals(ipbus.targets, writes));
    }
  }

  /** Firmware that exits by semihosting need not wait for its last characters to leave. @internal */
  drainConsole(): void {
    const terminal = this.blocks.get('console');
    if (!(terminal instanceof SerialTerminal)) return;
    const isConsole = (block: Component): block is Psc =>
      block instanceof Psc && block.serial.links[0] === terminal.serial;
    terminal.flush([...this.blocks.values()].find(isConsole)?.takeUnsent());
  }

  private get faultInjector(): FaultInjector {
    return this.needed('faults', FaultInjector, 'have faults injected');
  }

  /** The FlexBus, on a board that starts from its flash. */
  private get bootBus(): FlexBus | undefined {
    const flexbus = this.blocks.get('flexbus');
    return this.start === 'reset' && flexbus instanceof FlexBus ? flexbus : undefined;
  }

  private place(image: Image): void {
    this.refuseWithout('cpu', 'load firmware');
    const { bootBus } = this;
    const size = bootBus?.deviceOn(0).size;
    if (bootBus === undefined || size === undefined) placeImage(this.cpu.master, image);
    else placeImage(bootBus.chipSelects[0], foldIntoFlash(image, size));
  }

  private needed<Block extends Component>(name: string, Class: BlockClass<Block>, purpose: string): Block {
    this.refuseWithout(name, purpose);
    return this.get(name, Class);
  }

  /** For the blocks that every board starts out with. */
  private refuseWithout(name: string, purpose: string): void {
    const block = this.blocks.get(name);
    if (block !== undefined && !(block instanceof Stub)) return;
    const fate = block === undefined ? 'left out' : 'stubbed, and a stub only answers bus accesses';
    throw new ConfigurationError(`The board cannot ${purpose}: its '${name}' is ${fate}.`);
  }
}
