import type { BlockClass } from '@coldsim/core';
import { bench } from '@coldsim/core/testing';
import { expect, test } from 'vitest';
import * as blocks from '../index.js';

/** Options that a block cannot do without. */
const NEEDED = { Ram: { size: 16 }, IrdaPeer: { mode: 'fir' }, JtagTap: { id: 1 }, NorFlash: { size: 0x10000 } };

const NUMERIC_OPTIONS = {
  Ac97Codec: ['vendorId', 'readyAfter'],
  Button: ['bounce'],
  CanNode: ['bitRate'],
  CommTimers: ['externalClock'],
  Eeprom24: ['size', 'pageSize', 'writeTime'],
  EthernetCable: ['latency', 'loss', 'corruption'],
  EthernetEndpoint: ['keep', 'speed'],
  EthernetHub: ['ports', 'speed'],
  EthernetPhy: ['address', 'id', 'negotiationTime'],
  EthernetSwitch: ['ports', 'queueLength', 'ageingTime'],
  I2cMaster: ['frequency'],
  IrdaPeer: ['bitRate', 'oscillator'],
  JtagTap: ['id'],
  ModemCodec: ['bits', 'sampleRate', 'bitClock', 'delay'],
  NorFlash: [
    'size',
    'width',
    'bufferSize',
    'manufacturerId',
    'deviceId',
    'accessTime',
    'programTime',
    'bufferTime',
    'eraseTime',
  ],
  PciController: ['clockRatio'],
  Ram: ['size', 'latency'],
  SdCard: ['size', 'initTime', 'readTime', 'writeTime'],
  SpiFlash: ['size', 'jedecId', 'programTime', 'eraseTime'],
  SpiMaster: ['frequency', 'mode', 'bits'],
  SystemIntegrationUnit: ['jtagId'],
  UsbHost: ['attachDelay'],
};

// Board files run without their types being checked, so text can arrive where a number belongs.
test.each(Object.entries(NUMERIC_OPTIONS))('%s refuses a bad number, and names the option', (name, options) => {
  const Class = blocks[name as keyof typeof NUMERIC_OPTIONS] as BlockClass;
  const needed = NEEDED[name as keyof typeof NEEDED];
  bench(Class, { options: needed });
  for (const option of options) {
    for (const bad of [-1, NaN, '5ms']) {
      expect(() => bench(Class, { options: { ...needed, [option]: bad } }), `${option}: ${bad}`).toThrow(option);
    }
  }
});

test.each(['Eeprom24', 'NorFlash', 'SdCard', 'SpiFlash'] as const)('%s refuses contents that are not bytes', (name) => {
  const build = (contents: unknown) => () =>
    bench(blocks[name] as BlockClass, { options: { ...NEEDED[name as keyof typeof NEEDED], contents } });
  expect(build('image.bin')).toThrow('contents must be bytes');
  expect(build([1, 256])).toThrow('contents holds 256');
});

test('an Ethernet endpoint refuses what it could not send as given', () => {
  const { device } = bench(blocks.EthernetEndpoint);
  expect(() => device.send([1, 256])).toThrow('a frame holds 256');
  expect(() => device.send([1], { crc: 'wrong' as 'bad' })).toThrow("crc is 'good', 'bad' or 'none'");
  expect(device.queued).toBe(0);
});
