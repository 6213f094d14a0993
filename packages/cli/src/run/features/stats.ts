import { coreOf } from '../../core-of.js';
import { writeAtomically } from '../../host/files.js';
import type { RunFeature } from '../feature.js';

/** `--stats`: figures that are counted from power-on, and are the same on every host. */
const stats: RunFeature<{ stats: string }> = ({ stats: file }, _plan, files) => {
  files.writes('--stats', file);
  return {
    end({ reason, status }, { machine }) {
      const figures = {
        instructions: coreOf(machine)?.instructions ?? 0,
        coreCycles: machine.blocks.get('cpu')?.clock.cycles ?? 0,
        simulatedSeconds: machine.scheduler.seconds,
        stateHash: machine.stateHash(),
        ending: reason,
        exitStatus: status,
        warnings: machine.diagnostics.warnings.length,
      };
      writeAtomically(file, `${JSON.stringify(figures, undefined, 2)}\n`);
    },
  };
};

export default stats;
