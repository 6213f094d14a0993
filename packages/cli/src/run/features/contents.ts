import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Machine } from '@coldsim/board';
import { ConfigurationError, Memory } from '@coldsim/core';
import { suggest } from '@coldsim/core/internal';
import { readUserFile, writeAtomically } from '../../host/files.js';
import { parseAssignment } from '../../quantities.js';
import type { RunFeature } from '../feature.js';

interface ContentsOptions {
  readonly contents?: readonly string[];
  readonly saveContents?: readonly string[];
}

/** `--contents` and `--save-contents`, for any block whose `memory` is a Memory: a flash, a card, an EEPROM, a RAM. */
const contents: RunFeature<ContentsOptions> = (options, plan, files) => {
  const sources = (options.contents ?? []).map((text) => parseAssignment(text, '--contents', 'flash=FILE'));
  const targets = (options.saveContents ?? []).map((text) => parseAssignment(text, '--save-contents', 'flash=FILE'));
  for (const [, file] of sources) files.reads('--contents', file);
  for (const [, file] of targets) files.writes('--save-contents', file, '--contents');
  // A flash may hold the firmware already.
  if (sources.length > 0) plan.needsFirmware = false;
  return {
    built(machine) {
      for (const [block] of targets) memoryOf(machine, block, '--save-contents');
      for (const [block, file] of sources) {
        const memory = memoryOf(machine, block, '--contents');
        const isWrittenBack = targets.some(([name, target]) => name === block && resolve(target) === resolve(file));
        if (existsSync(file) || !isWrittenBack) memory.write(0, readUserFile(file, memory.size));
      }
    },
    end(_ending, { machine }) {
      for (const [block, file] of targets) writeAtomically(file, memoryOf(machine, block, '--save-contents').bytes);
    },
  };
};

export default contents;

function memoryOf({ blocks }: Machine, name: string, option: string): Memory {
  const memories = new Map<string, Memory>();
  for (const [key, block] of blocks)
    if ('memory' in block && block.memory instanceof Memory) memories.set(key, block.memory);
  const memory = memories.get(name);
  if (memory !== undefined) return memory;
  throw new ConfigurationError(`${option}: the board has no memory '${name}'. ${suggest(name, memories.keys())}`);
}
