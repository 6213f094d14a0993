import { basename } from 'node:path';
import type { Machine } from '@coldsim/board';
import { ConfigurationError, hex, KiB } from '@coldsim/core';
import {
  addBoardOptions,
  buildMachine,
  isStockBoard,
  loadBoard,
  planBoard,
  type BoardOptions,
} from '../boards/board-plan.js';
import { ExitStatus } from '../exit-status.js';
import { toCHeader } from '../export/c-header.js';
import { mapRegisters } from '../export/register-map.js';
import { toSvd } from '../export/svd.js';
import { writeAtomically } from '../host/files.js';
import { NamedFiles } from '../host/named-files.js';
import { notesOn } from '../host/notes.js';
import { examples, repeatable } from '../options.js';
import { parseAddress, parseAssignment } from '../quantities.js';
import type { CommandDefinition } from './index.js';

interface ExportOptions extends BoardOptions {
  readonly svd?: string;
  readonly header?: string;
  readonly mbar: string;
  readonly base?: readonly string[];
}

const MBAR_ALIGNMENT = KiB(256);
const EXAMPLES = examples(
  'coldsim export --chip MCF5475 --svd mcf5475.svd',
  'coldsim export --board board.ts --header board.h --base fpga=0x20000000',
);

const exportRegisters: CommandDefinition = (command, host) => {
  command
    .description("Writes the registers of a board's blocks, your own included, for debuggers and for firmware.")
    .option('--svd <file>', 'write CMSIS-SVD')
    .option('--header <file>', 'write a C header')
    .option('--mbar <address>', 'where the firmware puts MBAR', '0x10000000')
    .option('--base <block=address>', 'where the firmware maps a block, as on a chip select (repeatable)', repeatable)
    .addHelpText('after', EXAMPLES);
  addBoardOptions(command);

  return async () => {
    const options = command.opts<ExportOptions>();
    const { svd, header } = options;
    if ((svd ?? header) === undefined) throw new ConfigurationError('Say what to write: --svd FILE or --header FILE.');
    const plan = planBoard(options);
    const files = new NamedFiles();
    if (plan.board !== undefined && !isStockBoard(plan.board)) files.reads('--board', plan.board);
    if (svd !== undefined) files.writes('--svd', svd);
    if (header !== undefined) files.writes('--header', header);
    const mbar = parseAddress(options.mbar, '--mbar');
    if (mbar % MBAR_ALIGNMENT !== 0) throw new ConfigurationError(`--mbar is a multiple of ${hex(MBAR_ALIGNMENT, 1)}.`);
    const settings = (options.base ?? []).map((text) => parseAssignment(text, '--base', 'fpga=0x20000000'));
    const bases = new Map(settings.map(([block, address]) => [block, parseAddress(address, '--base')]));

    const board = await loadBoard(plan);
    const machines: Machine[] = [];
    try {
      for (const each of [board, board.extend(() => undefined, { start: 'reset' })])
        machines.push(buildMachine(each, plan));
      const [machine, cold] = machines;
      for (const block of bases.keys()) {
        if (machine.get(block).context.banks.length === 0)
          throw new ConfigurationError(`--base: ${block} declares no registers.`);
      }
      const { blocks, unmapped } = mapRegisters(machine, cold, bases);
      const title = {
        board: basename(plan.board ?? 'bare').replace(/\.[cm]?[jt]s$/, ''),
        chip: machine.chip.name,
        mbar,
      };
      if (svd !== undefined) writeAtomically(svd, toSvd(title, blocks));
      if (header !== undefined) writeAtomically(header, toCHeader(title, blocks));
      const note = notesOn(host);
      for (const block of unmapped) {
        note(`${block} has no address yet, and is left out; give it one with --base ${block}=ADDRESS`);
      }
    } finally {
      for (const machine of machines) machine.close();
    }
    return ExitStatus.success;
  };
};

export default exportRegisters;
