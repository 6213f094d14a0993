import { Component, connect, SeededRandom, us } from '@coldsim/core';
import { bench } from '@coldsim/core/testing';
import { expect, test } from 'vitest';
import { EthernetMac, ethernetFrame, type LinkOptions } from './index.js';

class Station extends Component<{ link?: LinkOptions }> {
  readonly lengths: number[] = [];
  readonly mac = new EthernetMac(
    {
      alarm: (name, action) => this.alarm(name, action),
      state: (name, initial) => this.declareState(initial, { name }),
      random: this.own('random', new SeededRandom(0, this.name)),
    },
    'mac',
    { onFrame: ({ length }) => this.lengths.push(length) },
  );
  readonly line = this.mac.port;

  protected override onReset() {
    this.mac.reset(this.options.link);
  }
}

test('a device made of public parts negotiates its link and sends at line rate', () => {
  const { device, add, advance } = bench(Station);
  const slow = add('slow', Station, { link: { speed: 10 } });
  connect(device.line, slow.line);
  expect(device.line.mode).toMatchObject({ speed: 10, duplex: 'full' });
  device.mac.send(ethernetFrame({ to: 'ff:ff:ff:ff:ff:ff', from: '02:00:00:00:00:01', type: 0x88b5 }));
  // A preamble of 8 bytes and a frame of 64, at 0.8 us each.
  advance(us(57.6) - 1);
  expect(slow.lengths).toEqual([]);
  advance(1);
  expect(slow.lengths).toEqual([64]);
});
