import { I2cBus, TrafficGenerator, XlBus } from '@coldsim/bus';
import { connect, KiB, ms, ns, System, Transaction, us } from '@coldsim/core';
import { bench } from '@coldsim/core/testing';
import { I2cMaster, Ram, SerialTerminal, SliceTimer, SpiMaster } from '@coldsim/peripherals';
import { expect, onTestFinished, test } from 'vitest';
import { benchWith, LIKE_A_KIT, peerCommand } from './external.fixture.js';
import { ExternalI2cDevice, ExternalModel, ExternalSerialDevice, ExternalSpiDevice, serve } from './index.js';

class Wired extends ExternalModel {
  readonly dreq = this.lines.outputPin(1);
  readonly elsewhere = this.lines.output(0, { device: 7 });
  readonly enable = this.lines.input(0);
  readonly dack = this.lines.inputPin(1);
}

test('a peer with no capabilities gets the plain layout and the time, and sets the latency and the status', () => {
  const script = `const plain = peer.read;
    peer.read = (access) => access.extended ? { status: 1 } : access.address === 0x100 ? { status: 2 }
      : access.address === 0x200 ? { data: [access.time >> 8, access.time], takes: 70 } : plain(access);`;
  const { bus, advance } = benchWith(ExternalModel, script);
  bus.write(8, 0x11223344);
  expect([bus.read(8), bus.read(9, 2)]).toEqual([0x11223344, 0x2233]);
  expect(bus.transport(new Transaction().read(0x100, 4)).status).toBe('error');
  advance(us(3));
  expect(bus.transport(new Transaction().read(0x200, 2))).toMatchObject({ value: 3000, delay: ns(70) });
  expect(() => bus.peek(8)).toThrow("'error'");
});

test("a peer like Xilinx's gets the extended layout, has its wires answered, and is heard at the next sync", () => {
  const script = `peer.capabilities = [1, 3, 4]; setLine(1, 1);
    peer.write = ({ extended, data }) => { setLine(0, 1, { device: 7, flags: 0 }); return { status: extended ? data[0] : 1 }; };
    peer.afterResponse = ({ address }) => address === 4 && setLine(0, 1);`;
  const { device, bus, advance } = benchWith(Wired, script, { syncPeriod: us(10) });
  bus.write(4, 0);
  expect([device.dreq.high, device.elsewhere.asserted, device.irq.asserted]).toEqual([false, true, false]);
  advance(us(10) - 1);
  expect(device.irq.asserted).toBe(false);
  advance(1);
  expect(device.irq.asserted).toBe(true);
});

test("a subclass's own onStart and close leave the peer's life alone", () => {
  const calls: string[] = [];
  class Hooked extends Wired {
    override onStart() {
      calls.push('start');
    }
    override close() {
      calls.push('close');
    }
  }
  const { device, bus, system } = benchWith(
    Hooked,
    `${LIKE_A_KIT} peer.line = ({ line, value }) => setLine(line, value);`,
  );
  device.dack.force('low');
  expect(device.dreq.high).toBe(false);
  system.close();
  expect(calls).toEqual(['start', 'close']);
  expect(() => bus.read(0)).toThrow('has been closed');
});

test('a peer drives and watches lines, is woken when it asks, and hears of a reset', () => {
  const script = `${LIKE_A_KIT}
    peer.line = ({ device, line, value, time }) => {
      if (device === 4) memory[0]++;
      else if (line === 1) setLine(1, value);
      else if (value) wakeAt(time + 1500);
    };
    peer.sync = () => { setLine(0, 1); setLine(0, 0); setLine(9, 1); };`;
  const { device, bus, advance, reset, diagnostics, system } = benchWith(Wired, script);
  const pulses: unknown[] = [];
  device.irq.changes$.subscribe((asserted) => pulses.push([system.now, asserted]));
  device.dack.force('low');
  expect(device.dreq.high).toBe(false);
  advance(us(1));
  device.enable.set(true);
  expect(system.run().reason).toBe('idle');
  expect(pulses).toEqual([
    [ns(2500), true],
    [ns(2500), false],
  ]);
  expect(diagnostics.withCode('unwired-line')[0].message).toContain('line 9');
  reset();
  expect(bus.read(0, 1)).toBe(2);
});

/** Copies when it is woken, while another master keeps the bus busy and it is asked for its own registers. */
function runCopier(timing: 'fast' | 'timed', jitter: boolean, slice: number) {
  const script = `${LIKE_A_KIT} peer.jitter = ${jitter};
    peer.write = () => wakeAt(1000);
    peer.sync = () => {
      for (let at = 0; at < 400; at += 50) busWrite(0x801 + at, busRead(at, 50).data, { flags: at % 100 ? 4 : 0 });
      memory[3] = busRead(2 ** 32, 4).status;
      setLine(0, 1);
    };`;
  const system = new System({ timing });
  onTestFinished(() => system.close());
  const xl = system.add('xl', XlBus);
  const ram = system.add('ram', Ram, { size: KiB(4), latency: 3 });
  const model = system.add('model', ExternalModel, { command: peerCommand(script), timeoutSeconds: 50 });
  const poller = system.add('poller', TrafficGenerator, { base: KiB(4), size: 4, transfer: 4, rate: 20e6, count: 40 });
  connect(xl.slaves, ram.bus, { base: 0, size: KiB(4) });
  connect(xl.slaves, model.bus, { base: KiB(4), size: 4 });
  connect(model.master, xl.masters[4]);
  connect(poller.master, xl.masters[0]);
  system.powerOn();
  const text = Uint8Array.from({ length: 400 }, (_, index) => index * 7);
  ram.bus.debug(new Transaction().write(0, 400, text));
  model.bus.transport(new Transaction().write(0, 4, 0));
  let end = 0;
  model.irq.changes$.subscribe(() => (end = system.now));
  while (system.now < us(30)) system.run(slice);

  const [copy, status] = [new Transaction().read(0x801, 400), new Transaction().read(3, 1)];
  ram.bus.debug(copy);
  const hash = system.stateHash();
  model.bus.transport(status);
  expect([copy.data, status.value, poller.errors]).toEqual([text, 2, 0]);
  // 800 bytes cannot cross a 64-bit bus at 100 MHz in less than a microsecond.
  expect(end).toBeGreaterThan(us(2));
  return hash;
}

test.each(['fast', 'timed'] as const)('a master waits for the %s bus, and host delays change nothing', (timing) => {
  expect(runCopier(timing, true, ns(30))).toBe(runCopier(timing, false, us(30)));
});

test('a peer that masters while it answers an access reaches memory at once', () => {
  const { device, bus, add } = benchWith(ExternalModel, 'peer.read = () => (busWrite(4, [5, 6]), busRead(3, 4));');
  connect(device.master, add('ram', Ram, { size: 16 }).bus);
  expect(bus.read(0)).toBe(0x00050600);
});

const BYTE_DEVICE = `const log = [];
  peer.write = ({ device, address, data }) => { log.push(device, address, data[0]); return { status: Number(data[0] === 0xee) }; };
  peer.read = ({ address }) => ({ data: [log[address] ?? 0], takes: 0 });`;

test('an I2C device is told of its selection and of each byte, and can refuse one', () => {
  const { device, add, advance } = benchWith(ExternalI2cDevice, BYTE_DEVICE, { address: 0x48 });
  const [bus, master] = [add('bus', I2cBus), add('master', I2cMaster)];
  connect(bus.nodes, device.i2c);
  connect(bus.nodes, master.i2c);
  master.transfer({ address: 0x48, write: [0x55], read: 12 });
  advance(ms(5));
  expect(master.last).toEqual({ status: 'ok', read: [3, 0, 0x90, 2, 0, 0x55, 3, 1, 1, 3, 0, 0x91] });
  master.transfer({ address: 0x48, write: [0xee] });
  advance(ms(5));
  expect(master.last?.status).not.toBe('ok');
});

test('an SPI device is asked for each byte before it gets the one that crosses it', () => {
  const { device, add, advance } = benchWith(ExternalSpiDevice, BYTE_DEVICE);
  const master = add('master', SpiMaster);
  connect(master.spi, device.spi);
  connect(master.chipSelect, device.chipSelect);
  master.transfer([0x41, 0, 0, 0, 0, 0]);
  advance(ms(1));
  expect(master.last).toEqual([3, 0, 0, 2, 0, 0x41]);
});

test('a serial device answers at the rate of the line', () => {
  const script = 'peer.write = ({ data }) => void busWrite(0, [data[0] - 32, 33], { device: 2, flags: 4 });';
  const { device, add, advance } = benchWith(ExternalSerialDevice, script);
  const terminal = add('terminal', SerialTerminal, { format: { baud: 10_000 }, lossless: false });
  connect(terminal.serial, device.serial);
  let text = '';
  terminal.received$.subscribe((byte) => (text += String.fromCharCode(byte)));
  terminal.send('ok');
  advance(ms(3));
  expect(text).toBe('O!');
  advance(ms(3));
  expect(text).toBe('O!K!');
});

test('saving is refused by name, and building starts no process', () => {
  const { system } = bench(ExternalModel, { options: { command: ['no-such-program'] } });
  expect(() => system.save()).toThrow('device is a model in another process');
});

test.each([
  [{}, 'one of the options command, connect and listen'],
  [{ command: 'python3 model.py' }, 'command is a program and its arguments'],
  [{ connect: 'model.sock' }, "'model.sock' is not tcp:PORT"],
  [{ connect: 'unix:a', listen: 'unix:b' }, 'not both'],
  [{ command: ['x'], syncPeriod: 10 }, 'syncPeriod is 1 ns or more'],
  [{ command: ['x'], timeoutSeconds: NaN }, 'timeoutSeconds is above 0'],
  [{ command: ['x'], latency: -1 }, 'latency is'],
])('the options %j are refused', (options, message) => {
  expect(() => bench(ExternalModel, { options: options as never })).toThrow(message);
});

test("an outside bench drives a device's registers and time, and its verdict counts", () => {
  const script = `let irq = 0; peer.line = ({ value }) => void (irq = value);
    peer.start = () => {
      busWrite(0, [0, 0, 3, 0xe7]); busWrite(4, [7, 0, 0, 0]);
      const seen = [9990, 10000].map((time) => (syncTo(time), irq));
      console.error(seen.join(), busRead(0, 4).data.toString('hex'));
      process.exit(5);
    };`;
  const timer = bench(SliceTimer);
  expect(() => serve(timer, { command: peerCommand(script), timeoutSeconds: 50 })).toThrow(
    /^The outside bench exited with status 5\..*\n {2}0,1 000003e7$/,
  );
  expect(timer.system.now).toBe(us(10));
});
