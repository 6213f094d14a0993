import { inject, injectable } from 'inversify';
import { timer } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { BuildError } from '../errors.js';
import { AddressMap } from '../ports/address-map.js';
import { Pin } from '../ports/pin.js';
import { SignalInput, SignalOutput } from '../ports/signal.js';
import { InitiatorPort } from '../ports/tlm.js';
import { Transaction } from '../ports/transaction.js';
import { defineRegisters } from '../registers/declaration.js';
import { bench } from '../testing/bench.js';
import { MHz, ms, ns } from '../units.js';
import { Component } from './component.js';
import { Composer } from './composer.js';
import { BlockContext } from './context.js';
import { stubs } from './stub.js';
import { System } from './system.js';

const REGISTERS = defineRegisters({ DELAY: { offset: 0 } });

class Countdown extends Component {
  readonly regs = this.registers(REGISTERS, { DELAY: { write: ({ written }) => this.done.afterCycles(written) } });
  readonly bus = this.regs.bus;
  readonly irq = new SignalOutput();
  private readonly done = this.alarm('done', () => this.irq.set(true));

  protected override onReset() {
    this.irq.set(false);
  }
}

class Host extends Component {
  readonly targets = new AddressMap({ required: true });
  readonly state = this.declareState({ order: [] as number[], starts: 0 });
  readonly sources = [0, 1].map((index) => new SignalInput((level) => level && this.state.order.push(index)));

  protected override onStart() {
    this.state.starts++;
  }

  read(address: number, size = 4) {
    const transaction = new Transaction().read(address, size);
    return this.targets.transport(transaction) === 'ok' ? transaction.value : transaction.status;
  }

  write(address: number, value: number) {
    this.targets.transport(new Transaction().write(address, 4, value));
  }
}

interface Blocks {
  host: Host;
  timer0: Countdown;
  timer1: Countdown;
}

function build(change: (composer: Composer<Blocks>) => void = () => undefined) {
  const system = new System<Blocks>();
  const composer = new Composer<Blocks>(system);
  composer.clock('clock', MHz(100));
  const reset = composer.resetDomain('chip');
  const host = composer.add('host', Host, {}, { reset });
  for (const index of [0, 1]) {
    const countdown = composer.add(`timer${index}`, Countdown, {}, { reset });
    composer.connect(host.targets, countdown.bus, { base: 0x10 * index, size: 0x10 });
    composer.connect(countdown.irq, host.sources[index]);
  }
  change(composer);
  composer.build();
  return { system, host: system.get('host'), reset };
}

function problemsOf(change: (composer: Composer<Blocks>) => void) {
  try {
    build(change);
  } catch (error) {
    if (error instanceof BuildError) return error.problems;
    throw error;
  }
  return [];
}

describe('swapping', () => {
  test('a replacement takes over the wires', () => {
    class Eager extends Countdown {
      protected override onStart() {
        this.irq.set(true);
      }
    }
    expect(build((composer) => composer.replace('timer1', Eager)).host.state.order).toEqual([1]);
  });

  test('a wire to a port that the replacement lacks is dropped and noted', () => {
    class Mute extends Component {
      readonly bus = this.registers(REGISTERS).bus;
    }
    const { system } = build((composer) => composer.replace('timer1', Mute));
    expect(system.diagnostics.all).toMatchObject([{ code: 'wire-dropped', block: 'timer1' }]);
  });

  test('a block that is left out leaves a hole', () => {
    expect(build((composer) => composer.omit('timer1')).host.read(0x10)).toBe('unclaimed');
  });

  test('stubs answer as told', () => {
    const stubbed = (behaviour?: Parameters<Composer['stub']>[1]) => {
      const { host } = build((composer) => composer.stub('timer1', behaviour));
      host.write(0x10, 0xcafe_f00d);
      return [host.read(0x10), host.read(0x11, 1), host.read(0x14), host.read(0x14), host.read(0x14)];
    };
    expect(stubbed()).toEqual([0, 0, 0, 0, 0]);
    expect(stubbed(stubs.constant(0x1122_3344)).slice(0, 2)).toEqual([0x1122_3344, 0x22]);
    expect(stubbed(stubs.scripted({ 4: [1, 2] }, stubs.ram()))).toEqual([0xcafe_f00d, 0xfe, 1, 2, 2]);
    expect(stubbed(stubs.failing())[0]).toBe('error');
  });

  test('a spy records accesses and signals', () => {
    const { system, host } = build((composer) => composer.spy('timer0'));
    host.write(0, 5);
    system.run(ns(100));
    const spy = system.spy('timer0');
    expect([spy.writesTo('DELAY'), spy.changes]).toEqual([[5], [{ time: ns(50), port: 'irq', value: true }]]);
    expect(spy.transactions).toMatchObject([{ port: 'timer0.bus', command: 'write', address: 0, value: 5 }]);
  });
});

describe('wrong wiring', () => {
  test('is reported all at once, with the parts named', () => {
    const problems = problemsOf((composer) => {
      const { host, timer0 } = composer.blocks;
      composer.stub('timr1');
      const extra = composer.add('extra', Countdown);
      composer.add('lonely', Host);
      composer.connect(host.targets, extra.bus, { base: 0x1c, size: 8 });
      composer.connect(extra.irq, host.sources[0]);
      composer.connect(timer0.irq, host.sources[2]);
    });
    expect(problems).toEqual([
      "there is no block 'timr1' to stub. Did you mean 'timer1'?",
      'extra.bus at 0x0000001C-0x00000023 overlaps timer1.bus at 0x00000010-0x0000001F on host.targets',
      'host.sources.0 cannot be connected to both timer0.irq and extra.irq',
      "'host' has no port 'sources.2'. Did you mean 'sources.0'?",
      'lonely.targets (tlm initiator) must be connected',
    ]);
  });

  test('names the block whose absence has left a required port open', () => {
    class Listener extends Component {
      readonly input = new SignalInput(undefined, { required: true });
    }
    const problemsAfter = (verb: 'stub' | 'omit') =>
      problemsOf((composer) => {
        composer.connect(composer.blocks.timer0.irq, composer.add('listener', Listener).input);
        composer[verb]('timer0');
      });
    const open = "listener.input (signal input) must be connected, and its wire is dropped because 'timer0' is";
    expect([problemsAfter('stub'), problemsAfter('omit')]).toEqual([[`${open} stubbed`], [`${open} left out`]]);
  });

  test('does not compile, and is still caught in plain JavaScript', () => {
    class Wired extends Component<{ size: number }> {
      readonly bus = this.registers(REGISTERS).bus;
      readonly irq = new Pin();
    }
    const problems = problemsOf((composer) => {
      const { host, timer0 } = composer.blocks;
      // @ts-expect-error two outputs
      composer.connect(timer0.irq, timer0.irq);
      // @ts-expect-error a bus is not a signal
      composer.connect(timer0.bus, host.sources[0]);
      // @ts-expect-error no such port
      composer.connect(timer0.interrupt, host.sources[0]);
      // @ts-expect-error its irq is a pin
      composer.replace('timer1', Wired);
      // @ts-expect-error an option is missing
      composer.add('wired', Wired);
      // @ts-expect-error not a block
      composer.add('date', Date);
    });
    expect(problems).toHaveLength(5);
  });

  test('a wire can be cut to free an input', () => {
    const { host, system } = build((composer) => {
      const { host, timer0, timer1 } = composer.blocks;
      composer.disconnect(host.sources[0]);
      composer.disconnect(timer1.irq);
      composer.connect(timer0.irq, host.sources[1]);
    });
    host.write(0, 1);
    system.run(ns(10));
    expect(host.state.order).toEqual([1]);
  });
});

describe('injection', () => {
  const GREETING = Symbol('greeting');

  test('services arrive through constructors and properties', () => {
    @injectable()
    class Greeter extends Component {
      @inject(GREETING) late!: string;

      constructor(
        context: BlockContext,
        @inject(GREETING) readonly early: string,
      ) {
        super(context);
      }
    }
    class Derived extends Greeter {}
    const { device } = bench(Derived, { services: [[GREETING, 'hello']] });
    expect([device.name, device.early, device.late]).toEqual(['device', 'hello', 'hello']);
  });

  test("a bench answers a device's initiator port with a stub", () => {
    class Reader extends Component {
      readonly master = new InitiatorPort({ required: true });
    }
    const { device, stub } = bench(Reader);
    stub(device.master, stubs.constant(7));
    const transaction = new Transaction().read(0, 4);
    expect([device.master.transport(transaction), transaction.value]).toEqual(['ok', 7]);
  });
});

test('a held reset cancels alarms, and the blocks start on its release', () => {
  const { system, host, reset } = build();
  host.write(0, 5);
  reset.input.set(true);
  system.run(ns(100));
  expect(host.state).toEqual({ order: [], starts: 0 });
  reset.input.set(false);
  system.run(0);
  expect(host.state.starts).toBe(1);
});

describe('saved state', () => {
  test('keeps the order of alarms that are due together', () => {
    const first = build();
    first.host.write(0x10, 50);
    first.host.write(0, 50);
    first.system.run(ns(123));
    const second = build();
    second.system.restore(structuredClone(first.system.save()));
    for (const { system } of [first, second]) system.run(ns(1000));
    expect(second.host.state.order).toEqual([1, 0]);
    expect(second.system.stateHash()).toBe(first.system.stateHash());
  });

  test('tells clocks and resets of one name apart', () => {
    class Divider extends Component<{ divide: number }> {
      readonly slow = this.clock.derive('slow', this.options);
    }
    const twins = () => {
      const system = new System();
      const resets = [system.addResetDomain('reset'), system.addResetDomain('reset')];
      const clocks = [2, 5].map((divide) => system.add(`by${divide}`, Divider, { divide }).slow);
      system.powerOn();
      return { system, resets, clocks };
    };
    const [first, second] = [twins(), twins()];
    first.resets[0].input.set(true);
    first.system.run(ns(100));
    second.system.restore(first.system.save());
    expect(second.clocks.map(({ frequency, cycles }) => [frequency, cycles])).toEqual([
      [MHz(50), 5],
      [MHz(20), 2],
    ]);
    expect(second.resets.map(({ held }) => held)).toEqual([true, false]);
  });

  test('its hash follows registers and time', () => {
    const { system, host } = build();
    const hashes = [system.stateHash()];
    host.write(0, 50);
    hashes.push(system.stateHash());
    system.run(1);
    expect(new Set([...hashes, system.stateHash()]).size).toBe(3);
  });

  test('is refused by name while an RxJS operator is pending', () => {
    class Sleeper extends Component {
      protected override onStart() {
        this.subscribe(timer(ms(1), this.scheduler), () => undefined);
      }
    }
    const { system } = build((composer) => composer.add('sleeper', Sleeper));
    expect(() => system.save()).toThrow('sleeper has an RxJS operator pending');
    system.run(ms(1));
    expect(system.save().time).toBe('1000000000');
  });

  test('is refused by another board', () => {
    const state = build().system.save();
    expect(() => build((composer) => composer.omit('timer1')).system.restore(state)).toThrow("no block 'timer1'");
  });

  test('must be plain data', () => {
    class Hoarder extends Component {
      readonly state = this.declareState({ seen: new Set() });
    }
    expect(() => bench(Hoarder)).toThrow('device.state.seen is a Set, not plain data');
  });
});
