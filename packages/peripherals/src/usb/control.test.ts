import { ms, us } from '@coldsim/core';
import { describe, expect, test } from 'vitest';
import { pattern } from '../common/pattern.fixture.js';
import { usbBench } from './usb.fixture.js';

const deviceDescriptor = (size: number) => [18, 1, 0, 2, 0xff, 0, 0, size, 0x09, 0x12, 0x01, 0x00, 0, 1, 1, 2, 0, 1];
const CONFIGURATION = [
  ...[9, 2, 41, 0, 1, 7, 0, 0xc0, 0],
  ...[9, 4, 0, 0, 1, 0xff, 0, 0, 0, 7, 5, 0x01, 2, 64, 0, 0],
  ...[9, 4, 0, 1, 1, 0xff, 0, 0, 0, 7, 5, 0x82, 3, 8, 0, 1],
];
const descriptors = (size: number) => ({
  0x100: deviceDescriptor(size),
  0x200: CONFIGURATION,
  0x300: [4, 3, 9, 4],
  0x302: [8, 3, ...Buffer.from('Köl', 'utf16le')],
});

describe('enumeration', () => {
  test.each([
    ['high', 64, 1],
    ['full', 8, 2],
  ] as const)('at %s speed with packets of %i', (speed, size, SPEED) => {
    const { host, regs, serve, codes } = usbBench(speed, size);
    serve(descriptors(size));
    expect(host.enumerate().wait().status).toBe('ok');
    expect(host.device).toMatchObject({ vendorId: 0x1209, productId: 1, manufacturer: undefined, product: 'Köl' });
    expect(host.control({ bmRequestType: 0x80, bRequest: 8, wLength: 1 }).wait().data).toEqual(Uint8Array.of(7));
    expect([regs.SPEEDR.read(), regs.DRAMCR.fields().BSY, codes()]).toEqual([SPEED, 0, []]);
  });

  test('the host follows SET_INTERFACE', () => {
    const { host, serve } = usbBench();
    serve(descriptors(64));
    host.enumerate();
    expect(host.receive(2, 8).wait().status).toBe('no-endpoint');
    host.control({ bmRequestType: 1, bRequest: 11, wValue: 1 });
    expect([host.receive(2, 8).wait().status, host.send(1, 'a').wait().status]).toEqual(['no-response', 'no-endpoint']);
  });

  test.each([
    ['a descriptor of no length', { 0x200: CONFIGURATION.map((byte, index) => (index === 9 ? 0 : byte)) }],
    ['a total length that is too long', { 0x200: CONFIGURATION.slice(0, 30) }],
    ['an impossible packet size', { 0x100: deviceDescriptor(9) }],
  ])('fails on %s', (_, broken) => {
    const { host, serve } = usbBench();
    serve({ ...descriptors(64), ...broken });
    expect([host.enumerate().wait().status, host.device]).toEqual(['bad-descriptor', undefined]);
  });

  test('fails with endpoint 0 inactive, and says so when firmware never answers', () => {
    const { host, regs } = usbBench();
    regs.EP0SR.write(0);
    expect(host.enumerate().wait().status).toBe('no-response');
    regs.EP0SR.write({ ACTIVE: 1 });
    expect(() => host.enumerate().wait(ms(30))).toThrow('The USB enumeration did not end within 30 ms.');
  });

  test('carries on from a snapshot', () => {
    const [first, second] = [usbBench(), usbBench()];
    for (const rig of [first, second]) rig.serve(descriptors(64));
    first.host.enumerate();
    first.advance(ms(20) + us(2));
    second.system.restore(first.system.save());
    for (const rig of [first, second]) rig.advance(ms(10));
    expect(second.host.device?.product).toBe('Köl');
    expect(second.system.save()).toEqual(first.system.save());
  });
});

describe('hardware answers', () => {
  const ask = ({ host }: ReturnType<typeof usbBench>, bmRequestType: number, bRequest: number, wIndex = 0) => {
    const { status, data } = host.control({ bmRequestType, bRequest, wIndex, wLength: 2 }).wait();
    return status === 'ok' ? [...data] : status;
  };

  test('GET_INTERFACE, SYNCH_FRAME and GET_STATUS, with no word to firmware', () => {
    const rig = usbBench();
    const { regs } = rig;
    rig.open('Isochronous', 64);
    regs.CFGR.write(1);
    regs.IFR[3].write({ IFNUM: 5 });
    regs.IFUR.write({ IFNUM: 5, ALTSET: 2 });
    regs.EP2INSFR.write(0x345);
    expect([ask(rig, 0x81, 10, 5), ask(rig, 0x81, 10, 6)]).toEqual([[2], 'stall']);
    expect([ask(rig, 0x82, 12, 0x82), ask(rig, 0x82, 12, 0x8f)]).toEqual([[0x45, 3], 'stall']);
    expect([ask(rig, 0x80, 0), regs.USBAISR.fields().SETUP]).toEqual([[1, 0], 0]);
  });

  test('a halt stalls the endpoint, and clearing it restarts the toggle', () => {
    const rig = usbBench();
    const { host, regs, pids } = rig;
    rig.open('Bulk', 64);
    regs.USBAIMR.write(0xf7);
    host.send(1, pattern(64)).wait();
    host.control({ bmRequestType: 2, bRequest: 3, wIndex: 1 });
    expect([host.send(1, 'a').wait().status, ask(rig, 0x82, 0, 1)]).toEqual(['stall', [1, 0]]);
    expect([rig.device.coreIrq.asserted, regs.EPINFO.read(), regs.EP1OUTSR.fields().HALT]).toEqual([true, 2, 1]);
    host.control({ bmRequestType: 2, bRequest: 1, wIndex: 1 }).wait();
    pids();
    host.send(1, 'a').wait();
    expect([pids(), rig.readFifo(1).length]).toEqual([['OUT', 'DATA0', 'ACK'], 65]);
  });
});

describe('a request for firmware', () => {
  test('shows in the setup registers, takes its data, and is NAKed until CCOMP', () => {
    const { host, regs, bus, advance, readFifo } = usbBench();
    const request = host.control({ bmRequestType: 0x40, bRequest: 0x5a, wValue: 0x1234, wIndex: 0x5678 }, pattern(128));
    advance(ms(1));
    expect([bus.read(0x106), bus.read(0x10a)]).toEqual([0x405a1234, 0x56780080]);
    expect([regs.EP0ISR.fields().EOT, readFifo(0), request.result]).toEqual([1, pattern(128), undefined]);
    regs.EP0SR.modify({ CCOMP: 1, TXZERO: 1 });
    expect([request.wait().status, regs.EP0SR.read()]).toEqual(['ok', 0x02]);
  });

  test('gets its answer from the FIFO', () => {
    const { host, regs, advance, writePacket } = usbBench();
    const request = host.control({ bmRequestType: 0xc0, bRequest: 1, wLength: 100 });
    advance(ms(1));
    writePacket(0, pattern(64));
    regs.EP0SR.modify({ TXZERO: 1 });
    advance(ms(1));
    expect(regs.EP0ISR.fields()).toMatchObject({ EOT: 1, EOF: 1 });
    regs.EP0SR.modify({ CCOMP: 1 });
    expect(request.wait()).toEqual({ status: 'ok', data: pattern(64) });
  });

  test('that answers with more than wLength babbles', () => {
    const { host, advance, writePacket } = usbBench();
    const request = host.control({ bmRequestType: 0xc0, bRequest: 1, wLength: 2 });
    advance(ms(1));
    writePacket(0, [1, 2, 3]);
    expect(request.wait().status).toBe('babble');
  });

  test('is refused by PSTALL, which the next SETUP clears', () => {
    const { host, regs, advance } = usbBench();
    const request = host.control({ bmRequestType: 0x40, bRequest: 1 });
    advance(ms(1));
    regs.EP0SR.modify({ CCOMP: 1, PSTALL: 1 });
    expect([request.wait().status, regs.USBAISR.fields().EPSTALL]).toEqual(['stall', 1]);
    expect(host.control({ bmRequestType: 0x80, bRequest: 0, wLength: 2 }).wait().status).toBe('ok');
  });

  test('is held back by APPLOCK, and its flag is cleared by writing 0', () => {
    const { host, regs, advance } = usbBench();
    regs.USBCR.write({ APPLOCK: 1 });
    host.control({ bmRequestType: 0x40, bRequest: 1 });
    advance(ms(1));
    regs.USBAISR.write(0xff);
    expect(regs.USBAISR.read()).toBe(0);
    regs.USBCR.write(0);
    regs.USBAISR.write(0x01);
    expect(regs.USBAISR.read()).toBe(0x01);
  });
});

test('the descriptor RAM reads back, and belongs to the handler under RAMEN', () => {
  const { regs, codes } = usbBench();
  regs.DRAMCR.write({ DADR: 1023 });
  for (const byte of [1, 2]) regs.DRAMDR.write(byte);
  regs.DRAMCR.write({ DADR: 1023 });
  expect([regs.DRAMDR.read(), regs.DRAMDR.read(), regs.DRAMCR.read()]).toEqual([1, 2, 1]);
  regs.USBCR.write({ RAMEN: 1 });
  regs.DRAMDR.write(3);
  expect([regs.DRAMCR.read(), codes()]).toEqual([1, ['descriptor-ram']]);
});

describe('the bus', () => {
  test('a reset interrupts at its end, and takes the address away', () => {
    const { host, regs, device, advance } = usbBench();
    host.control({ bmRequestType: 0, bRequest: 5, wValue: 9 }).wait();
    regs.USBISR.write(0xff);
    regs.USBIMR.write(0xdf);
    advance(ms(2));
    host.reset();
    advance(ms(9.9));
    expect(device.irq.asserted).toBe(false);
    advance(ms(0.2));
    expect([device.generalIrq.asserted, device.irq.asserted]).toEqual([true, true]);
    expect(host.control({ bmRequestType: 0x80, bRequest: 0, wLength: 2 }).wait().status).toBe('ok');
  });

  test.each(['high', 'full'] as const)('frames are numbered by the millisecond at %s speed', (speed) => {
    const { regs, advance } = usbBench(speed);
    advance(us(10));
    const before = regs.FRMNUMR.read();
    regs.USBISR.write(0xff);
    advance(ms(5));
    expect([regs.FRMNUMR.read() - before, regs.USBISR.read()]).toEqual([5, 0xd0]);
  });

  test('suspends after 3 ms of silence, and wakes the host only when allowed to', () => {
    const { host, regs, advance, codes } = usbBench();
    host.suspend();
    advance(ms(2.8));
    expect(regs.USBSR.fields().SUSP).toBe(0);
    advance(ms(0.3));
    regs.USBCR.write({ RESUME: 1 });
    advance(ms(50));
    expect([regs.USBSR.fields().SUSP, regs.USBISR.fields().SUSP, codes()]).toEqual([1, 1, ['wakeup-disabled']]);

    regs.CFGAR.write(0xe0);
    host.resume();
    host.control({ bmRequestType: 0, bRequest: 3, wValue: 1 });
    host.suspend().wait();
    regs.USBISR.write(0xff);
    regs.USBCR.write({ RESUME: 1 });
    expect(host.control({ bmRequestType: 0x80, bRequest: 0, wLength: 2 }).wait().data).toEqual(Uint8Array.of(3, 0));
    expect([regs.USBSR.fields().SUSP, regs.USBISR.fields().RES]).toEqual([0, 1]);
  });

  test('RST restores the registers and leaves the bus', () => {
    const { host, regs } = usbBench();
    regs.USBCR.write({ RST: 1, RAMEN: 1 });
    expect([regs.USBCR.read(), regs.EP0FCR.read(), regs.EP0MPSR.read()]).toEqual([0, 0x01240000, 0]);
    expect(host.control({ bmRequestType: 0x80, bRequest: 0, wLength: 2 }).wait().status).toBe('no-response');
  });
});

test('the host refuses requests that make no sense', () => {
  const { host } = usbBench();
  expect(() => host.send(0, 'a')).toThrow(/from 1 to 15/);
  expect(() => host.addEndpoint({ address: 1, type: 'iso' as 'bulk', maxPacketSize: 8 })).toThrow(/type is/);
  expect(() => host.addEndpoint({ address: 1, type: 'interrupt', maxPacketSize: 8, interval: NaN })).toThrow(
    /interval/,
  );
  expect(() => host.receive(1, -1)).toThrow(/length/);
  expect(() => host.control({ bmRequestType: 0, bRequest: 256 })).toThrow(/bRequest/);
  expect(() => host.control({ bmRequestType: 0, bRequest: 1, wLength: 2 }, 'abc')).toThrow(/wLength bytes/);
});
