import { basename } from 'node:path';
import { inflateRawSync } from 'node:zlib';
import { CHIPS, Snapshot } from '@coldsim/board';
import { MAX_SNAPSHOT_SIZE } from '@coldsim/board/internal';
import { ConfigurationError, KiB } from '@coldsim/core';
import { printable } from '@coldsim/core/internal';
import { isStockBoard } from '../../boards/board-plan.js';
import { readUserFile, writeAtomically } from '../../host/files.js';
import type { RunFeature, RunPlan } from '../feature.js';

/** `--restore` and `--save`. */
const snapshots: RunFeature<{ restore?: string; save?: string }> = ({ restore, save }, plan, files) => {
  if (restore !== undefined) files.reads('--restore', restore);
  if (save !== undefined) files.writes('--save', save, '--restore');
  const snapshot = restore === undefined ? undefined : open(restore, plan);
  return {
    start({ machine }) {
      snapshot?.restoreInto(machine);
      if (plan.timing !== undefined) machine.simulation.timing = plan.timing;
      if (save === undefined) return;
      // What cannot be saved now never can, and it is better to hear that before the run.
      for (const [name, block] of machine.blocks) {
        const reason = block.whyUnsaveable?.();
        if (reason !== undefined) throw new ConfigurationError(`The state cannot be saved: ${name} ${reason}.`);
      }
    },
    end(_ending, { machine }) {
      if (save !== undefined) writeAtomically(save, Snapshot.of(machine, labelsOf(plan)).toBytes());
    },
  };
};

export default snapshots;

function labelsOf({ board = 'bare', stubs }: RunPlan): Record<string, string> {
  return { ...(isStockBoard(board) ? { stockBoard: board } : { boardFile: basename(board) }), stubs: stubs.join(',') };
}

/** Reads a snapshot, and fills in the options that were left out from it. It never chooses code to run. */
function open(file: string, plan: RunPlan): Snapshot {
  const snapshot = Snapshot.read(readUserFile(file, MAX_SNAPSHOT_SIZE), file, inflate);
  const { board, labels } = snapshot;
  if (plan.board === undefined && labels.boardFile !== undefined) {
    throw new ConfigurationError(printable(`${file} is from the board in ${labels.boardFile}. Name it with --board.`));
  }
  plan.board ??= [labels.stockBoard, board?.name].find(isStockBoard);
  plan.chip ??= CHIPS.find(({ name }) => name === board?.chip)?.name;
  plan.clkin ??= board?.clkin;
  plan.seed ??= board?.seed;
  if (plan.stubs.length === 0 && labels.stubs) plan.stubs = labels.stubs.split(',');
  plan.needsFirmware = false;
  return snapshot;
}

function inflate(stored: Uint8Array, into: Uint8Array): void {
  into.set(inflateRawSync(stored, { maxOutputLength: into.length, chunkSize: Math.max(into.length, KiB(16)) }));
}
