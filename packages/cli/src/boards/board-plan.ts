import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { Board, CHIPS, type BuildOptions, type Machine } from '@coldsim/board';
import { STOCK_BOARDS } from '@coldsim/board/internal';
import { ConfigurationError, type Frequency, type Timing } from '@coldsim/core';
import type { Command } from 'commander';
import { describeFailure } from '../failure.js';
import { repeatable } from '../options.js';
import { parseChoice, parseFrequency } from '../quantities.js';

/** Which board to build and how, as plain data. Whatever is undefined was not asked for. */
export interface BoardPlan {
  /** A stock board's name, or the path of a board file. */
  board?: string;
  chip?: string;
  clkin?: Frequency;
  stubs: string[];
  timing?: Timing;
  engine?: BuildOptions['engine'];
  seed?: number;
}

/** The values of the options that {@link addBoardOptions} declares. */
export interface BoardOptions {
  readonly board?: string;
  readonly chip?: string;
  readonly clkin?: string;
  readonly stub?: readonly string[];
}

/** Declares the options that choose a board. */
export function addBoardOptions(command: Command): Command {
  const stock = Object.keys(STOCK_BOARDS).join(', ');
  return command
    .optionsGroup('The board:')
    .option('--board <name|file>', `${stock}, or a TypeScript or JavaScript file (default: bare)`)
    .option('--chip <name>', 'another part, MCF5480 to MCF5485 or MCF5470 to MCF5475')
    .option('--clkin <frequency>', 'another crystal, such as 50MHz')
    .option('--stub <block>', 'swap a block for a stub that reads 0 (repeatable)', repeatable);
}

export function planBoard({ board, chip, clkin, stub = [] }: BoardOptions): BoardPlan {
  const chips = CHIPS.map(({ name }) => name);
  return {
    board: board === undefined ? undefined : stockNameOrPath(board),
    chip: chip === undefined ? undefined : parseChoice(chip.replace(/^(?=\d)/, 'MCF'), '--chip', chips),
    clkin: clkin === undefined ? undefined : parseFrequency(clkin, '--clkin'),
    stubs: stub.flatMap((names) => names.split(',')),
  };
}

/** The board of a plan, with its chip, crystal and stubs. */
export async function loadBoard({ board = 'bare', chip, clkin, stubs }: BoardPlan): Promise<Board> {
  const base = isStockBoard(board) ? STOCK_BOARDS[board] : await importBoard(board);
  const settings = { chip: CHIPS.find(({ name }) => name === chip), clkin };
  return base.extend((builder) => stubs.forEach((name) => builder.stub(name)), settings);
}

/** Builds a board. Whatever goes wrong, in a user's definition too, is a ConfigurationError. */
export function buildMachine(board: Board, { timing, engine, seed }: BoardPlan): Machine {
  try {
    return board.build({ timing, engine, seed });
  } catch (error) {
    if (error instanceof ConfigurationError) throw error;
    throw new ConfigurationError(`The board cannot be built: ${describeFailure(error)}`);
  }
}

export function isStockBoard(name: string | undefined): boolean {
  return name !== undefined && Object.hasOwn(STOCK_BOARDS, name);
}

function stockNameOrPath(text: string): string {
  const isPath = !isStockBoard(text) && (/[./\\]/.test(text) || existsSync(text));
  return isPath ? resolve(text) : parseChoice(text, '--board', Object.keys(STOCK_BOARDS));
}

async function importBoard(file: string): Promise<Board> {
  const { importUserModule } = await import('./user-module.js');
  const exported = await importUserModule(file);
  if (exported.default instanceof Board) return exported.default as Board;
  // The exports of a CommonJS file arrive as the default one.
  const candidates = Object.values({ ...exported, ...(exported.default as object | undefined) });
  const boards = candidates.filter((value): value is Board => value instanceof Board);
  if (boards.length === 1) return boards[0];
  const found = boards.length === 0 ? 'exports no board' : 'exports several boards, and none as its default';
  throw new ConfigurationError(`${file} ${found}. It needs: export default defineBoard(...).`);
}
