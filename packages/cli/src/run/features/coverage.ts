import { ConfigurationError } from '@coldsim/core';
import { ExecutionCounts } from '../../coverage/execution-counts.js';
import { formatLcov } from '../../coverage/lcov.js';
import { mapCode, type MappedCode } from '../../coverage/source-lines.js';
import { writeAtomically } from '../../host/files.js';
import { TraceFilter } from '../../trace/filter.js';
import { Tap } from '../../trace/tap.js';
import type { RunFeature } from '../feature.js';

/** `--coverage`: which of the firmware's lines, branches and functions have run. */
const coverage: RunFeature<{ coverage: string }> = (options, _plan, files) => {
  files.writes('--coverage', options.coverage);
  const counts = new ExecutionCounts();
  let code: MappedCode[] = [];
  return {
    start({ machine }) {
      code = machine.images.flatMap(mapCode);
      if (code.length === 0) {
        throw new ConfigurationError(
          '--coverage needs an ELF file with DWARF line tables: compile with -g, and do not strip.',
        );
      }
      for (const { start, bytes } of code) counts.cover(start, bytes.length);
      new Tap(machine, new TraceFilter()).followCore({ completed: (instruction) => counts.count(instruction) });
    },
    end: () => writeAtomically(options.coverage, formatLcov(code, counts)),
  };
};

export default coverage;
