import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  connect,
  ms,
  ns,
  Ram,
  SerialTerminal,
  SpiMaster,
  Transaction,
  us,
  type BlockClass,
  type Component,
} from 'coldsim';
import { ExternalModel, ExternalSerialDevice, ExternalSpiDevice, serve } from 'coldsim/external';
import { bench, type Bench } from 'coldsim/testing';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { FifoTwin } from './verilog-fifo/twin.js';

// One device in both languages, which uses what the four examples leave out. It prints, as models under test do.
const PYTHON = `
import coldsim
print("early")
class Parrot(coldsim.Device):
    last = 0
    def receive(self, byte, index):
        print("got", byte, flush=True)
        self.last = byte
        if byte == ord("?"):
            self.send(b"yes")
    def transmit(self, index): return self.last + index
    def deselect(self): self.last = 0
    def read(self, address, size):
        self.take_time(30)
        return self.bus_read(address, size)
    def line_changed(self, line, value): self.wake_after(1000 if value else None)
    def wake(self):
        self.bus_write(1, b"abc")
        self.set_line(0, True)
Parrot().run()`;

const C = `
#include "coldsim.h"
static uint8_t last;
static int receive(struct coldsim *sim, uint8_t byte, uint32_t index) {
  printf("got %d at %u\\n", byte, index);
  if ((last = byte) == '?') coldsim_send(sim, "yes", 3);
  return COLDSIM_OK;
}
static uint8_t transmit(struct coldsim *sim, uint32_t index) { return last + index; }
static void deselect(struct coldsim *sim) { last = 0; }
static int on_read(struct coldsim *sim, uint64_t address, uint8_t *data, uint32_t size) {
  int status = coldsim_bus_read(sim, address, data, size);
  sim->now += 30;
  return status;
}
static void changed(struct coldsim *sim, uint32_t line, int value) {
  coldsim_wake_at(sim, value ? sim->now + 1000 : COLDSIM_NEVER);
}
static void wake(struct coldsim *sim) { coldsim_bus_write(sim, 1, "abc", 3); coldsim_set_line(sim, 0, 1); }
int main(void) {
  static struct coldsim sim = { .receive = receive, .transmit = transmit, .deselect = deselect, .read = on_read,
    .line_changed = changed, .wake = wake };
  puts("early");
  return coldsim_run(&sim);
}`;

const folder = mkdtempSync(join(tmpdir(), 'coldsim-'));
afterAll(() => rmSync(folder, { recursive: true }));
writeFileSync(join(folder, 'parrot.c'), C);
execFileSync('gcc', ['-std=c99', `-I${join(import.meta.dirname, '../../kits/c')}`, 'parrot.c', '-o', 'parrot'], {
  cwd: folder,
});

class Watcher extends ExternalModel {
  readonly go = this.lines.input(0);
}

describe.each([
  ['Python', ['python3', '-c', PYTHON]],
  ['C', [join(folder, 'parrot')]],
])('the %s kit', (_, command) => {
  function setUp<Block extends Component>(Class: BlockClass<Block>, options = {}) {
    const set = bench(Class as BlockClass, { options: { command, ...options } }) as Bench<Block>;
    onTestFinished(() => set.system.close());
    return set;
  }

  test('is an SPI device', () => {
    const { device, add, advance } = setUp(ExternalSpiDevice);
    const master = add('master', SpiMaster);
    connect(master.spi, device.spi);
    connect(master.chipSelect, device.chipSelect);
    for (let round = 0; round < 2; round++) {
      master.transfer([10, 20, 30]);
      advance(ms(1));
      expect(master.last).toEqual([0, 11, 22]);
    }
  });

  test('is a serial device, on a socket', () => {
    const { device, add, advance } = setUp(ExternalSerialDevice, { connect: `unix:${join(folder, 'socket')}` });
    const terminal = add('terminal', SerialTerminal, { format: { baud: 115_200 }, lossless: false });
    connect(terminal.serial, device.serial);
    let text = '';
    terminal.received$.subscribe((byte) => (text += String.fromCharCode(byte)));
    terminal.send('ok?');
    advance(ms(1));
    expect(text).toBe('yes');
  });

  test('watches a line, cancels a wake-up, masters, and takes time', () => {
    const { device, bus, add, advance } = setUp(Watcher);
    connect(device.master, add('ram', Ram, { size: 16 }).bus);
    device.go.set(true);
    device.go.set(false);
    advance(us(5));
    device.go.set(true);
    advance(ns(999));
    expect(device.irq.asserted).toBe(false);
    advance(us(1));
    expect(device.irq.asserted).toBe(true);
    expect(bus.transport(new Transaction().read(0, 4))).toMatchObject({ value: 0x00616263, delay: ns(30) });
    expect(bus.transport(new Transaction().write(0, 4, 0)).status).toBe('error');
  });
});

test("a bench in Python drives a model's input, watches its pin, and resets it", () => {
  const script = `
import coldsim
fifo = coldsim.Bench()
assert fifo.lines[1]
fifo.write(8, 5)
fifo.set_line(0, True)
fifo.advance(1500)
assert fifo.read(4) == 0
fifo.set_line(0, False)
fifo.advance(2000)
assert (fifo.read(4), fifo.lines[1]) == (2, False)
fifo.reset()
assert (fifo.read(4), fifo.lines[1]) == (0, True)`;
  const twin = bench(FifoTwin);
  serve(twin, { command: ['python3', '-c', script] });
  expect(twin.system.now).toBeGreaterThan(ns(3500));
});

test.each([
  ['on_write', /no write\(\)\. Is on_write\(\) meant/],
  ['wirte', /Is wirte\(\) meant/],
  ['write_log', undefined],
])('a write to a Python model that has only %s', (name, failure) => {
  const script = `import coldsim\nclass Model(coldsim.Device):\n    def ${name}(self, a, s, v): pass\nModel().run()`;
  const { bus, system } = bench(ExternalModel, { options: { command: ['python3', '-c', script] } });
  onTestFinished(() => system.close());
  if (failure === undefined) expect(bus.transport(new Transaction().write(0, 4, 0)).status).toBe('error');
  else expect(() => bus.write(0, 0)).toThrow(failure);
});
