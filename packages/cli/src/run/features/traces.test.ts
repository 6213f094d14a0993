import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { coldsim, folderWith, TestHost } from '../../host/host.fixture.js';
import { HELLO, program } from '../programs.fixture.js';

const DEMO = join(import.meta.dirname, '../../../../../examples/demo');
const LOGGER = [join(DEMO, 'firmware/logger.elf'), '--board', join(DEMO, 'board.ts')];
const EVERYTHING = '--trace @t.vcd --trace @t.pcapng --trace @t.json --trace @t.log --report @r.html --profile @p.txt';

/** Runs with options in which `@` stands for a new folder. */
async function run(files: string[], options: string, host = new TestHost(), folder = folderWith()) {
  const typed = options.split(' ').map((word) => word.replace('@', `${folder}/`));
  const outcome = await coldsim(['run', ...files, ...typed], host);
  return { ...outcome, folder, read: (name: string) => readFileSync(join(folder, name), 'utf8') };
}

type Event = { ph: string; name: string; tid: number; ts: number; dur: number; args?: Record<string, string> };

/** The events of a Perfetto trace on the lane of this name. */
function lane(trace: string, name: string) {
  const events: Event[] = JSON.parse(trace).traceEvents;
  const { tid } = events.find((event) => event.name === 'thread_name' && event.args?.name === name) ?? {};
  return events.filter((event) => event.tid === tid && event.ph !== 'M');
}

/** The rows of a profile, by function. */
function profile(text: string) {
  const rows = text.trim().split('\n').slice(2);
  return Object.fromEntries(
    rows
      .map((row) => row.trim().split(/ +/))
      .map(([, self, total, instructions, calls, name]) => [
        name,
        { self: +self, total: +total, instructions: +instructions, calls: +calls },
      ]),
  );
}

describe('observing never changes the state hash', () => {
  test.each([
    ['interrupts and DMA', LOGGER, '--time-limit 12ms', ''],
    ['interrupts and DMA, timed', LOGGER, '--time-limit 12ms --timing timed', ''],
    ['a part of the run', LOGGER, '--time-limit 35ms', ' --trace-from 10.3ms --trace-to 11ms'],
    ['a board that goes idle', [program('echo')], '-q', ' --trace-from 1s'],
    ['coverage', [program('measured')], '--time-limit 100us', ' --coverage @c.info'],
  ])('%s', async (_, files, options, more) => {
    const plain = await run(files, `${options} --stats @s`);
    const observed = await run(files, `${options} --stats @s ${EVERYTHING}${more}`);
    expect(JSON.parse(plain.read('s')).instructions).toBeGreaterThan(1000);
    expect([observed.read('s'), observed.stdout]).toEqual([plain.read('s'), plain.stdout]);
  });
});

test("the log decodes registers by field, a user's block's too, and names who made the access", async () => {
  const { read } = await run(LOGGER, '--time-limit 12ms --trace @t.log');
  const log = read('t.log');
  expect(log).toMatch(/^0\.000\d{6} slt0 +write SCR 0x07000000 RUN=1 IEN=1 TEN=1 {2}by cpu at main\+0x\w+$/m);
  expect(log).toMatch(/ eport +write EPIER 0x20 EPIE7\.\.6=0 EPIE5=1 EPIE4\.\.1=0 /);
  expect(log).toMatch(/^0\.0100\d+ adc +write CONTROL 0x00000003 IEN=1 START=1 {2}by cpu at on_tick/m);
  expect(log).toMatch(/ intc +acknowledge 8 adc\.irq, level 3, vector 72, after /);
  expect(log).toMatch(/ dma +task 0 complete/);
  expect(log).toMatch(/ console +\| logger: 2 ms on slt1 took 6 ms$/m);
  const times = log.match(/^\S+/gm)!.map(Number);
  expect(times).toEqual(times.toSorted((a, b) => a - b));
});

test('the log counts the reads of a polling loop', async () => {
  const { read } = await run([program('measured')], '--time-limit 1ms --trace @t.log');
  expect(read('t.log')).toMatch(
    /^\S+ psc0 +read SR .* by cpu at getchar\n\S+ psc0 +the same read \d{4,} more times\n$/,
  );
});

test('filters leave only the blocks and the time that are asked for', async () => {
  const { read } = await run(
    LOGGER,
    `--time-limit 40ms --trace-block slt*,adc --trace-block=-slt1 --trace-from 9.5ms --trace-to 12.5ms ${EVERYTHING}`,
  );
  const lines = read('t.log').trim().split('\n');
  expect(new Set(lines.map((line) => line.split(' ')[1]))).toEqual(new Set(['slt0', 'adc', 'intc']));
  expect(lines.filter((line) => / slt0 +irq = 1/.test(line)).map((line) => line.slice(0, 5))).toEqual([
    '0.010',
    '0.011',
    '0.012',
  ]);
  expect(read('t.vcd').match(/(?<=\$scope module )\w+/g)).toEqual(['board', 'slt0', 'adc']);
  expect(read('t.vcd')).toMatch(/\n#9500000000\n\$dumpvars\n[^]*\n#12500000000\n$/);
  expect(lane(read('t.json'), '54 slt0.irq').map(({ ts }) => Math.floor(ts / 1000))).toEqual([10, 11, 12]);
  expect(read('t.json')).not.toMatch(/functions|Bus masters/);
  expect(profile(read('p.txt')).on_tick.calls).toBe(3);
});

test('Perfetto gets functions, tenures, DMA tasks and interrupts, and the spans of a lane nest', async () => {
  const { read } = await run(LOGGER, '--time-limit 12ms --timing timed --trace @t.json');
  const trace = read('t.json');
  const nanoseconds = ({ ts, dur = 0 }: Event) => [Math.round(1000 * ts), Math.round(1000 * (ts + dur))];
  const ticks = lane(trace, '54 slt0.irq').map(nanoseconds);
  expect(ticks.slice(1).map(([start], index) => start - ticks[index][0])).toEqual(Array(10).fill(1e6));
  const handlers = lane(trace, 'functions').filter(({ name }) => name === 'on_tick');
  expect(handlers.map(({ args }) => args?.detail)).toEqual(Array(11).fill('vector 118'));
  // The handler clears the request.
  handlers
    .map(nanoseconds)
    .forEach(([start, end], index) => expect([start >= ticks[index][0], end > ticks[index][1]]).toEqual([true, true]));
  expect(lane(trace, 'dma task 0').at(-1)).toMatchObject({ name: 'psc0Tx', args: { detail: 'ended by complete' } });
  for (const name of ['functions', 'cpu']) {
    const spans = lane(trace, name)
      .map(nanoseconds)
      .sort((a, b) => a[0] - b[0] || b[1] - a[1]);
    let open: number[] = [];
    const crossing = spans.filter(([start, end]) => {
      open = [...open.filter((until) => until > start), end];
      return open.some((until) => until < end);
    });
    expect([spans.length > 10, crossing]).toEqual([true, []]);
  }
});

test.each(['fast', 'timed'])('the profile accounts for each cycle and call, with %s timing', async (timing) => {
  const { read } = await run(
    [program('measured')],
    `--timing ${timing} --profile @p.txt --stats @s`,
    new TestHost('a.'),
  );
  const rows = profile(read('p.txt'));
  const { coreCycles, instructions } = JSON.parse(read('s'));
  const sum = (key: 'self' | 'instructions') => Object.values(rows).reduce((total, row) => total + row[key], 0);
  // The run ends as its last instruction begins.
  expect([sum('instructions'), Math.abs(sum('self') - coreCycles) < 20]).toEqual([instructions, true]);
  expect(rows).toMatchObject({ factorial: { calls: 5, total: rows.factorial.self }, getchar: { calls: 2 } });
  const callees = Object.keys(rows).filter((name) => /^(main|factorial|a_long|getchar|putchar)/.test(name));
  expect(rows.main.total).toBe(callees.reduce((total, name) => total + rows[name].self, 0));
});

test('text from the guest, from symbols and from names stays text', async () => {
  const symbol = '</script><b x="\n\x1b[2J",\\$end';
  const elf = readFileSync(program('measured'));
  elf.write(`${symbol}\0`, elf.lastIndexOf('a_long_name'));
  elf.write('<i>\n\0', elf.lastIndexOf('getchar'));
  const board = `import { bare, Component, SignalOutput } from 'coldsim';
    class Odd extends Component {
      static name = '<u>';
      ['$end <u>"'] = new SignalOutput();
      later = this.alarm('later', () => this['$end <u>"'].set(true) ?? this.report({ code: '<u>', message: '\\n<u>' }));
      onStart() { this.later.after(1000); }
    }
    export default bare.extend((board) => void board.add('odd', Odd));`;
  const folder = folderWith({ '<s>.elf': elf, 'board.ts': board });
  const host = new TestHost('<!--<img src=x>\x1b]0;\x07\r9 slt0 write\n"}]\u202e.');
  const { status, stderr, read } = await run(
    [join(folder, '<s>.elf')],
    `--board @board.ts --clkin 25MHz ${EVERYTHING} --coverage @c.info`,
    host,
    folder,
  );
  expect([status, stderr]).toEqual([0, expect.stringContaining('odd: \\u{a}<u> [<u>]')]);

  const spelled = '</script><b x="\\u{a}\\u{1b}[2J",\\$end';
  for (const name of ['t.vcd', 't.json', 't.log', 'r.html', 'p.txt', 'c.info'])
    expect(read(name)).not.toMatch(/[^\P{C}\n]/u);
  expect(lane(read('t.json'), 'functions').filter(({ name }) => name === spelled)).toHaveLength(10);
  expect(lane(read('t.json'), 'console').map(({ name }) => name)).toEqual([
    '<!--<img src=x>\\u{1b}]0;\\u{7}\\u{d}9 slt0 write',
    '"}]\\u{202e}',
  ]);
  expect(read('t.log')).toMatch(/^(\d\.\d{9} .*\n)+$/);
  expect(read('t.log')).toContain('by cpu at <i>\\u{a}+0x');
  expect(read('t.vcd')).toMatch(/\n\$scope module odd \$end\n\$var wire 1 \S+ _end__u__ \$end\n/);
  expect(read('p.txt')).toContain(` 10  ${spelled}\n`);
  expect(read('c.info')).toContain(`\nFNDA:10,${spelled.replace(',', ';')}\n`);
  expect(read('r.html')).not.toMatch(/<(b x|img|s>|u>|i>|!--)/);
  expect(read('r.html').match(/<\/script>/g)).toHaveLength(2);
});

test('Ctrl-C completes the traces, the report and the snapshot, and traces are on disk before that', async () => {
  const [host, folder] = [new TestHost(), folderWith()];
  const running = run(LOGGER, `${EVERYTHING} --save @state`, host, folder);
  await vi.waitFor(() => expect(readFileSync(join(folder, 't.log'), 'utf8')).toContain('on_tick'), {
    timeout: 50_000,
    interval: 5,
  });
  host.interrupt!(130);
  const { status, read } = await running;
  expect([status, lane(read('t.json'), 'functions').at(-1)?.name]).toEqual([130, '_start']);
  expect(read('r.html')).toMatch(/interrupted[^]*<\/html>$/);
  expect((await run(LOGGER, '--restore @state --time-limit 1ms', undefined, folder)).status).toBe(124);
});

test.each([
  ['--trace @t.txt', 'tells no format'],
  ['--trace @old.log --trace-block pcs0', "no block 'pcs0'. Did you mean"],
  ['--trace @old.log --trace-from 2ms --trace-to 1ms', 'must be later than 2 ms'],
  ['--trace @old.log --trace-from 2', 'ambiguous'],
  ['--trace-to 1ms', 'need --trace'],
  ['--trace @old.log --report @missing/r.html', 'Cannot write'],
  ['--trace @old.log --coverage @c.info', 'compile with -g'],
])('%s is refused, and nothing is written', async (options, cause) => {
  const { status, stderr, read, folder } = await run([HELLO], options, undefined, folderWith({ 'old.log': 'kept' }));
  expect([status, stderr, read('old.log'), existsSync(join(folder, 't.json'))]).toEqual([
    2,
    expect.stringContaining(cause),
    'kept',
    false,
  ]);
});

test.runIf(existsSync('/dev/full'))('a full disk is reported, and the other results are kept', async () => {
  const { status, stderr, read } = await run([HELLO], '--until h --profile /dev/full --trace @t.json');
  expect([status, stderr]).toEqual([2, expect.stringContaining('no space left')]);
  expect(lane(read('t.json'), 'functions').map(({ name }) => name)).toContain('main');
});
