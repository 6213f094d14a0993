import { ms, SeededRandom, us } from 'coldsim';
import { bootNetwork } from 'coldsim/testing';
import { describe, expect, test } from 'vitest';
import { pair } from './network.js';

const firmware = {
  left: new URL('firmware/left.elf', import.meta.url),
  right: new URL('firmware/right.elf', import.meta.url),
};

test('the boards count down over Ethernet and the serial line, in both directions', async () => {
  const { left, right } = (await bootNetwork(pair(), { firmware, fatal: ['warning'] })).boards;
  await left.console.expect('ready\n');
  await right.console.expect('ready\n');
  left.run(ms(1)); // The PHYs negotiate.
  left.console.send('2');
  await right.console.expect('frame 2 from station 1\nframe 1 from station 1\n', { within: ms(20) });
  await left.console.expect('serial 1\nserial 0\n', { within: ms(20) });
  right.console.send('1');
  await left.console.expect('frame 1 from station 2\n', { within: ms(20) });
  await right.console.expect('serial 0\n', { within: ms(20) });
});

describe.each([
  ['cables', us(2)],
  ['wires with no delay', 0],
])('joined by %s', (_, latency) => {
  test('the run is the same however it is sliced, and through snapshots', async () => {
    const boot = () => bootNetwork(pair(latency), { firmware });
    const whole = await boot();
    whole.run(us(1100));
    whole.boards.left.console.send('3');
    whole.boards.right.console.send('3');
    let [sliced, spare] = [await boot(), await boot()];
    sliced.restore(whole.save());
    whole.run(ms(3) - whole.now);
    expect(whole.boards.right.console.text).toContain('frame 3');

    const random = new SeededRandom(1);
    for (let slice = 0; sliced.now < ms(3); slice++) {
      sliced.run(Math.min(ms(3) - sliced.now, random.below(us(20))));
      if (slice % 48 !== 24) continue;
      spare.restore(sliced.save());
      [sliced, spare] = [spare, sliced];
    }
    expect(sliced.stateHash()).toBe(whole.stateHash());
  });
});
