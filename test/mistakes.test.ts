// What types would refuse must be refused without them too. The casts stand for JavaScript.
import * as coldsim from 'coldsim';
import { bare, Component, defineBoard, defineNetwork, defineRegisters, KiB, MCF5485, Ram, stubs } from 'coldsim';
import * as external from 'coldsim/external';
import { bench, boot, bootNetwork } from 'coldsim/testing';
import { expect, test } from 'vitest';

const REGISTERS = defineRegisters({ A: { offset: 0 }, B: { offset: 4 } });
class Own extends Component {
  readonly regs = this.registers(REGISTERS);
  readonly bus = this.regs.bus;
}

const untyped = (value: unknown) => value as never;
const building = (define: (board: coldsim.BoardBuilder) => unknown) => () => bare.extend(define).build();
const declaring =
  (specs: object, hooks = {}) =>
  () =>
    bench(
      class extends Component {
        readonly regs = this.registers(defineRegisters(specs as coldsim.RegisterSpecs), hooks);
      },
    );
const [at, select, firmware] = [{ offset: 0xc000, size: 8 }, { base: 0x3000_0000, size: KiB(64) }, []];
const pair = defineNetwork({ left: bare }, () => undefined);

test.each<[string, () => unknown]>([
  ["no setting 'clkIn'. Did you mean 'clkin'?", () => defineBoard(untyped({ chip: MCF5485, clkIn: 1e6 }))],
  ["Did you mean 'start'?", () => bare.extend(() => undefined, untyped({ strat: 'reset' }))],
  ["Did you mean 'timing'?", () => bare.build(untyped({ timeing: 'timed' }))],
  ["Did you mean 'seed'?", () => pair.build(untyped({ sede: 1 }))],
  ["no key 'irq'. Known: offset, size, interrupt", building((b) => b.peripheral('p', Own, untyped({ ...at, irq: 9 })))],
  ["'waitStates'?", building((b) => b.flexbus(1, b.add('p', Own), untyped({ ...select, waitstates: 3 })))],
  ["'e' has no option 'adress'", building((b) => b.add('e', coldsim.Eeprom24, untyped({ adress: 0x51 })))],
  ["Did you mean 'size'?", building((b) => b.configure('flash', untyped({ sise: 1 })))],
  ["'psc0' has no option 'baud'", building((b) => b.configure('psc0', { baud: 9600 }))],
  ["Did you mean 'latency'?", building((b) => b.replace('flash', Ram, untyped({ latancy: 1 })))],
  ["Did you mean 'reset'?", building((b) => b.add('p', Own, {}, untyped({ rest: b.chipReset })))],
  ["'master'?", building((b) => b.pci(17, b.add('nic', coldsim.Rtl8139), untyped({ mastr: 1 })))],
  ['the result of stubs.ram()', building((b) => b.stub('usb', untyped(stubs.ram)))],
  ["no key 'size'. Known", declaring({ A: { offset: 0, size: 16 } })],
  ["It also has no key 'resetValue'", declaring({ A: { offset: 0, size: 16, resetValue: 3 } })],
  ["Did you mean 'access'?", declaring({ A: { offset: 0, fields: { X: { bits: 1, acess: 'ro' } } } })],
  ["no hook 'onWrite'. Did you mean 'write'?", declaring({ A: { offset: 0 } }, { A: { onWrite() {} } })],
  ['{ peek, read, write, when }, not a function', declaring({ A: { offset: 0 } }, { A() {} })],
  ["Did you mean 'onComplete'?", () => new coldsim.InitiatorPort(untyped({ oncomplete() {} }))],
  ["Did you mean 'idle'?", () => new coldsim.SignalInput(undefined, untyped({ idel: true }))],
  ["Did you mean 'size'?", () => bench(Ram, { options: untyped({ sise: 3 }) })],
  ['give its class to a board', () => new Own(untyped(undefined))],
  ["bench() has no setting 'celsius'", () => bench(Own, untyped({ celsius: 3 }))],
  ["expect() has no option 'timeout'", () => bare.build().console.expect('x', untyped({ timeout: 1 }))],
  ["Did you mean 'firmware'?", () => boot(bare, untyped({ firmare: 'app.elf' }))],
  ['boot() takes its firmware as an option', () => boot(bare, untyped('app.elf'))],
  ['boot() takes its firmware as an option', () => boot(bare, untyped(undefined))],
  ['boot() takes a board first', () => boot(untyped('app.elf'), { firmware })],
  ["a file's bytes", () => bare.build().load(untyped('app.elf'))],
  ["Did you mean 'warning'?", () => boot(bare, { firmware, fatal: ['warnings'] })],
  ["Did you mean 'error'?", () => boot(bare, { firmware, fatal: untyped('errors') })],
  ["Did you mean 'fatal'?", () => bootNetwork(pair, untyped({ firmware: { left: [] }, fatl: [] }))],
  ["'psc0' has no register 'CRR'", () => bare.build().spy('psc0').writesTo('CRR')],
  ["Did you mean 'irq'?", () => bare.build().spy('psc0').valuesOf('irg')],
  ['its register B ends at 0x08', building((b) => b.peripheral('p', Own, { ...at, size: 7 }))],
  ['window of p.bus ends at offset 0x04', building((b) => b.map(b.add('p', Own).bus, { ...select, size: 4 }))],
])('is refused: %s', async (message, mistake) => {
  const failure = (async () => mistake())();
  await expect(failure).rejects.toThrow(message);
  await expect(failure).rejects.toBeInstanceOf(coldsim.ConfigurationError);
});

test("each of Coldsim's blocks refuses an unknown option", () => {
  const { CanStation, I2cDevice, PciCard, SpiDevice, Stub } = coldsim;
  // The bases of users' blocks take any, and a stub takes those of the block that it stands in for.
  const open: unknown[] = [CanStation, I2cDevice, PciCard, SpiDevice, Stub];
  const classes = Object.values<unknown>({ ...coldsim, ...external }).filter(
    (value) => typeof value === 'function' && value.prototype instanceof Component && !open.includes(value),
  ) as coldsim.BlockClass[];
  expect(classes.length).toBeGreaterThan(50);
  const build = building((board) => classes.forEach((Class, index) => board.add(`b${index}`, Class, { stray: 1 })));
  const problems = classes.map((_, index) => expect.stringContaining(`'b${index}' has no option 'stray'`));
  expect(build).toThrow(expect.objectContaining({ problems }));
});

test("a user's block takes any options, and a replacement those that it takes over", () => {
  class MyRam extends Ram {}
  const machine = building((board) => {
    board.peripheral('own', Own, { ...at, options: { celsius: 3 } });
    board.add('mine', MyRam, untyped({ size: 16, colour: 'red' }));
    board.configure('flash', { commandSet: 'amd' });
    board.replace('flash', Ram);
  })();
  expect([machine.get('own').options, machine.get('mine').options, machine.get('flash').options]).toMatchObject([
    { celsius: 3 },
    { colour: 'red' },
    { commandSet: 'amd' },
  ]);
});
