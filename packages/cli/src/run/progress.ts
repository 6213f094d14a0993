import type { Duration } from '@coldsim/core';
import { coreOf } from '../core-of.js';
import type { StatusLine } from '../host/status-line.js';
import type { RunHooks } from './feature.js';
import type { Run } from './run.js';

/** In milliseconds of the host's time. */
const [FIRST_AFTER, INTERVAL, PAUSE_AFTER_INPUT] = [2000, 250, 10_000];

/** Shows how far a long run has come. It keeps away from a run that waits for real time, and from someone who types. */
export function showProgress(line: StatusLine, hostTime = (): number => performance.now()): RunHooks {
  let due = Infinity;
  let start: Duration | undefined;
  let previous = { hostTime: 0, seconds: 0, instructions: 0 };
  const sample = ({ machine }: Run): typeof previous => {
    const instructions = coreOf(machine)?.instructions ?? 0;
    return { hostTime: hostTime(), seconds: machine.scheduler.seconds, instructions };
  };
  return {
    start(run) {
      run.inputs.delivered$.subscribe(({ channel, bytes }) => {
        if (channel !== 'stdin' || bytes.length === 0) return;
        line.hide();
        due = hostTime() + PAUSE_AFTER_INPUT;
      });
    },
    beforeSlice(run) {
      // A snapshot is restored only after this has started.
      if (start === undefined) {
        [start, previous] = [run.machine.now, sample(run)];
        due = previous.hostTime + FIRST_AFTER;
      }
      if (hostTime() < due) return;
      const [before, now] = [previous, (previous = sample(run))];
      due = now.hostTime + INTERVAL;
      if (run.pacers.some((paced) => paced())) return line.hide();
      const elapsed = (now.hostTime - before.hostTime) / 1000;
      const { timeLimit } = run.settings;
      const part = timeLimit === Infinity ? '' : ` (${Math.floor((100 * (run.machine.now - start)) / timeLimit)} %)`;
      const mips = ((now.instructions - before.instructions) / elapsed / 1e6).toFixed(1);
      const pace = Number(((now.seconds - before.seconds) / elapsed).toPrecision(2));
      line.show(`coldsim: ${now.seconds.toFixed(3)} s simulated${part}, ${mips} MIPS, ${pace} x real time`);
    },
    stopped() {
      line.hide();
      return false;
    },
    end: () => line.hide(),
  };
}
