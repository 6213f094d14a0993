import { basename } from 'node:path';
import { parseSvd } from '@coldsim/board';
import { MAX_SVD_SIZE } from '@coldsim/board/internal';
import {
  addBoardOptions,
  buildMachine,
  isStockBoard,
  loadBoard,
  planBoard,
  type BoardOptions,
} from '../boards/board-plan.js';
import { ExitStatus } from '../exit-status.js';
import { readUserFile } from '../host/files.js';
import { reportBlock, reportBoard, reportImage, type Report } from '../inspect/reports.js';
import { reportSvd } from '../inspect/svd-report.js';
import { examples } from '../options.js';
import { loadEmptyProgram, readImage } from '../run/firmware.js';
import type { CommandDefinition } from './index.js';

interface InspectOptions extends BoardOptions {
  readonly block?: string;
  readonly json?: boolean;
}

const EXAMPLES = examples(
  'coldsim inspect',
  'coldsim inspect --board board.ts',
  'coldsim inspect --chip MCF5480 --block slt0',
  'coldsim inspect app.s19 --json',
);

const inspect: CommandDefinition = (command, host) => {
  command
    .description("Prints a board's blocks, clocks and memory map, or what a firmware or SVD file holds.")
    .argument('[file]', 'a firmware file, an SVD file, or a board as for --board')
    .option('--block <name>', "print this block's ports and registers")
    .option('--json', 'print JSON')
    .addHelpText('after', EXAMPLES);
  addBoardOptions(command);

  return async () => {
    const options = command.opts<InspectOptions>();
    const { data, text } = await reportOn(command.args.at(0), options);
    host.stdout.write(options.json ? `${JSON.stringify(data, undefined, 2)}\n` : text);
    return ExitStatus.success;
  };
};

export default inspect;

async function reportOn(file: string | undefined, options: InspectOptions): Promise<Report> {
  const isBoard = file === undefined || isStockBoard(file) || /\.[cm]?[jt]s$/.test(file);
  if (isBoard) return inspectBoard({ board: file, ...options });
  if (!/\.(svd|xml)$/i.test(file)) return reportImage(readImage(file));
  const device = parseSvd(readUserFile(file, MAX_SVD_SIZE), file);
  return reportSvd(options.block === undefined ? device.peripherals : [device.peripheral(options.block)]);
}

async function inspectBoard(options: InspectOptions): Promise<Report> {
  const plan = planBoard(options);
  const machine = buildMachine(await loadBoard(plan), plan);
  try {
    if (machine.start === 'monitor') loadEmptyProgram(machine);
    if (options.block !== undefined) return reportBlock(machine.get(options.block));
    return reportBoard(machine, basename(plan.board ?? 'bare'));
  } finally {
    machine.close();
  }
}
