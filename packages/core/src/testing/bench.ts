import type { ServiceIdentifier } from 'inversify';
import { checkKeys } from '../checks.js';
import type { BlockClass, Component, OptionsOf } from '../components/component.js';
import type { Spy } from '../components/spy.js';
import { Stub, type StubBehaviour } from '../components/stub.js';
import { System, type AddArguments } from '../components/system.js';
import type { Diagnostics } from '../diagnostics.js';
import { ConfigurationError } from '../errors.js';
import { connect } from '../ports/port.js';
import { TargetPort, type InitiatorPort } from '../ports/tlm.js';
import type { RegisterHandles } from '../registers/access.js';
import type { SpecsOf } from '../registers/bank.js';
import type { SimulationOptions } from '../simulation.js';
import type { Clock } from '../time/clock.js';
import { MHz, type Duration, type Frequency } from '../units.js';
import { BusProbe } from './bus-probe.js';

/** The settings of a {@link bench}. */
export interface BenchSettings extends SimulationOptions {
  /** The device's clock; 100 MHz unless given. */
  readonly clock?: Frequency;
  /** Services for the device to `@inject`. */
  readonly services?: readonly (readonly [ServiceIdentifier, unknown])[];
}

/** What follows the class in a call of {@link bench}. It may be left out if the device needs no option. */
export type BenchArguments<Device extends Component> =
  object extends OptionsOf<Device>
    ? [settings?: BenchSettings & { readonly options?: OptionsOf<Device> }]
    : [settings: BenchSettings & { readonly options: OptionsOf<Device> }];

/** The device's clock, which a test can step. */
export type BenchClock = Clock & {
  /** Runs up to and including the `cycles`-th edge from now. */
  advance(cycles: number): void;
};

/** One device with a clock, a reset and a bus, and no CPU. Its members can be destructured. */
export interface Bench<Device extends Component> {
  readonly device: Device;
  /** The device's registers, as firmware sees them. */
  readonly regs: RegisterHandles<SpecsOf<Device>>;
  /** Accesses of any size at the device's `bus` port. */
  readonly bus: BusProbe;
  readonly clock: BenchClock;
  readonly diagnostics: Diagnostics;
  readonly system: System;
  /** Runs for a span of simulated time. */
  readonly advance: (duration: Duration) => void;
  /** Pulses the reset of the device and of the blocks added beside it. */
  readonly reset: () => void;
  /** Adds another block on the same clock and reset, to be joined to the device with `connect`. */
  readonly add: <Block extends Component>(
    name: string,
    Class: BlockClass<Block>,
    ...rest: AddArguments<Block>
  ) => Block;
  /** Answers one of the device's initiator ports with a stub. */
  readonly stub: (port: InitiatorPort, behaviour?: StubBehaviour) => Stub;
  /** Records what crosses the device's ports from now on. */
  readonly spy: () => Spy;
}

/**
 * Puts one device on a fresh bench, reset and ready. A test drives its open inputs with `set` and its pins with `force`.
 *
 * @example
 * ```ts
 * const { device, regs, clock } = bench(SliceTimer, { clock: MHz(100) });
 * regs.STCNT.write(999);
 * regs.SCR.write({ TEN: 1, IEN: 1 });
 * clock.advance(1000);
 * expect(device.irq.asserted).toBe(true);
 * ```
 */
export function bench<Device extends Component>(
  Class: BlockClass<Device>,
  ...[settings = {}]: BenchArguments<Device>
): Bench<Device> {
  checkKeys('bench()', settings, ['options', 'clock', 'services', 'timing', 'seed'], 'setting');
  const system = new System(settings);
  for (const [token, service] of settings.services ?? []) system.provide(token, service);
  const clock = system.addClock('clock', settings.clock ?? MHz(100));
  const domain = system.addResetDomain('reset');
  const add: Bench<Device>['add'] = (name, Block, ...[options, placement]) =>
    system.add(name, Block, ...([options, { clock, reset: domain, ...placement }] as unknown as AddArguments<never>));
  const device = add('device', Class, ...([settings.options] as unknown as AddArguments<never>));
  system.powerOn();

  const advance = (duration: Duration): void => void system.run(duration);
  const advanceCycles = (cycles: number): void => {
    if (!Number.isInteger(cycles) || cycles < 0) throw new ConfigurationError(`Cannot advance by ${cycles} cycles.`);
    advance(clock.running ? Math.max(0, clock.untilCycle(clock.cycles + cycles)) : clock.durationOf(cycles));
  };
  const port = device.context.ports.get('bus');
  return {
    device,
    regs: system.registers(device),
    bus: new BusProbe(port instanceof TargetPort ? port : undefined),
    clock: Object.assign(clock, { advance: advanceCycles }),
    diagnostics: system.diagnostics,
    system,
    advance,
    add,
    reset: () => {
      domain.pulse();
      advance(0);
    },
    stub: (initiator, behaviour) => {
      const stub = add(`${initiator.name.replaceAll('.', '-')}-stub`, Stub, { behaviour });
      connect(initiator, stub.bus);
      return stub;
    },
    spy: () => system.spy('device'),
  };
}
