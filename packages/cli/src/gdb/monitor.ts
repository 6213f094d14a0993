import type { Machine } from '@coldsim/board';
import { ConfigurationError, formatDuration, formatSize, hex, type RegisterLayout } from '@coldsim/core';
import { printable, suggest } from '@coldsim/core/internal';
import { compare, type Position } from '../history/position.js';
import { reportBoard } from '../inspect/reports.js';
import { table } from '../table.js';
import type { Debuggee } from './debuggee.js';

interface MonitorCommand {
  readonly synopsis?: string;
  readonly help: string;
  run(debuggee: Debuggee, words: readonly string[]): string | Promise<string>;
}

const FLUSH_ADVICE = 'Type "maintenance flush register-cache" for GDB to see it.\n';

const COMMANDS: Readonly<Record<string, MonitorCommand>> = {
  help: {
    help: 'this list',
    run: () =>
      table(
        'Monitor commands',
        Object.entries(COMMANDS).map(([name, { synopsis = '', help }]) => [`${name} ${synopsis}`, help]),
      ),
  },
  board: {
    help: 'the blocks, the clocks and the memory map as they are now',
    run: ({ machine, run }) => reportBoard(machine, run.plan.board ?? 'bare').text,
  },
  regs: {
    synopsis: 'BLOCK [REGISTER...]',
    help: "a block's registers by field, with no side effects",
    run: ({ machine }, words) => showRegisters(machine, words),
  },
  time: { help: 'simulated time, and how far back the history reaches', run: showTime },
  hash: { help: 'the state hash', run: ({ machine }) => `${machine.stateHash()}\n` },
  present: {
    help: 'return from the past',
    run(debuggee) {
      debuggee.returnToPresent();
      return `This is the present. ${FLUSH_ADVICE}`;
    },
  },
  reset: {
    help: 'reset the chip, and stop before its first instruction',
    async run(debuggee) {
      debuggee.returnToPresent();
      await debuggee.live.reset();
      return `The chip is reset. ${FLUSH_ADVICE}`;
    },
  },
};

/**
 * Carries out what follows GDB's `monitor`, and gives the text to show.
 *
 * @throws ConfigurationError naming what is not known.
 */
export async function monitor(debuggee: Debuggee, line: string): Promise<string> {
  const [name = 'help', ...words] = line.match(/\S+/g) ?? [];
  if (Object.hasOwn(COMMANDS, name)) return COMMANDS[name].run(debuggee, words);
  throw new ConfigurationError(
    printable(`There is no monitor command '${name}'. ${suggest(name, Object.keys(COMMANDS))}`),
  );
}

function showRegisters(machine: Machine, [name, ...wanted]: readonly string[]): string {
  if (name === undefined) {
    const names = [...machine.blocks.values()]
      .filter(({ context }) => context.banks.length > 0)
      .map(({ name }) => name);
    return `${printable(`Name one of these blocks: ${names.join(', ')}.`)}\n`;
  }
  const all = machine.get(name).context.banks.flatMap((bank) => bank.inspect());
  const named = (word: string): typeof all => {
    const found = all.filter(({ register }) =>
      [register.name, register.key].some((own) => own.toLowerCase() === word.toLowerCase()),
    );
    if (found.length > 0) return found;
    const known = new Set(all.map(({ register }) => register.key));
    throw new ConfigurationError(printable(`'${name}' has no register '${word}'. ${suggest(word, known)}`));
  };
  const shown = wanted.length === 0 ? all : wanted.flatMap(named);
  return table(
    name,
    shown.map(({ register, value }) => [
      hex(register.offset, 4),
      register.name,
      hex(value, 2 * register.bytes),
      fieldsOf(register, value),
    ]),
  );
}

function fieldsOf({ fields }: RegisterLayout, value: number): string {
  const show = (bits: number): string => (bits < 10 ? `${bits}` : hex(bits, 1));
  return fields.map(({ name, mask, low }) => `${name}=${show((value & mask) >>> low)}`).join(' ');
}

function showTime({ position, history, machine }: Debuggee): string {
  const { checkpoints, present, obstacle } = history;
  const describe = ({ time, instructions }: Position): string =>
    `${formatDuration(Number(time))}, instruction ${instructions}`;
  const start = checkpoints.first?.position;
  const lines = [
    `At ${describe(position)}; the core is ${machine.cpu.status}.`,
    ...(compare(position, present) < 0 ? [`This is the past. The present is at ${describe(present)}.`] : []),
    start
      ? `The history begins at ${describe(start)}, and takes ${formatSize(checkpoints.size)}.`
      : `No history is kept: ${obstacle}.`,
  ];
  return `${lines.join('\n')}\n`;
}
