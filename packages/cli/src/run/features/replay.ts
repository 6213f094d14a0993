import { decodeText } from '@coldsim/board/internal';
import { ConfigurationError, formatDuration } from '@coldsim/core';
import { printable } from '@coldsim/core/internal';
import { ExitStatus } from '../../exit-status.js';
import { readUserFile } from '../../host/files.js';
import { replayedFiles } from '../../recording/file-answers.js';
import { MAX_RECORDING_SIZE, parseRecording } from '../../recording/recording.js';
import type { RunFeature } from '../feature.js';
import type { Run } from '../run.js';

/** Endings that the guest does not bring about again by itself. */
const ENDED_BY_HOST = ['interrupted', 'quit', 'time-limit'];

/** `--replay`: gives a run the input of a recorded one, at the same simulated times, and ends where that ended. */
const replay: RunFeature<{ replay: string; pace?: string }> = ({ replay: file, pace }, _plan, named) => {
  named.reads('--replay', file);
  const recording = parseRecording(decodeText(readUserFile(file, MAX_RECORDING_SIZE)), file);
  const { start, deliveries, answers, end } = recording;
  const forcedEnd = end !== undefined && ENDED_BY_HOST.includes(end.reason) ? end : undefined;
  let begun = false;
  let sameStart = false;
  let delivered = 0;
  let answered = 0;

  const begin = (run: Run): void => {
    const { machine, inputs } = run;
    const missing = deliveries.find(({ channel }) => !inputs.has(channel))?.channel;
    if (missing !== undefined) {
      const message = printable(`${file} has input for '${missing}'. Give the options that it was recorded with.`);
      return run.end({ reason: 'refused', status: ExitStatus.badInput, message });
    }
    if (pace === undefined) run.pacers.length = 0;
    if (!recording.hasFiles) return;
    const diverged = (call: string): void => {
      const message = printable(`The guest has left the path of ${file}: it made a request to ${call} a file.`);
      run.end({ reason: 'fault', status: ExitStatus.fault, message });
    };
    const files = replayedFiles(() => answers[answered++], diverged);
    machine.cpu.semihostingHost = { ...machine.cpu.semihostingHost, files };
  };

  return {
    start(run) {
      const { machine } = run;
      if (start.time !== machine.scheduler.exactTime) {
        const times = `${formatDuration(Number(start.time))}, and this run at ${formatDuration(machine.now)}`;
        throw new ConfigurationError(printable(`${file} starts at ${times}. Give the --restore that it had.`));
      }
      run.inputs.replaying = true;
      sameStart = start.stateHash === machine.stateHash();
      if (!sameStart) run.note(printable(`The board or firmware differs from that of ${file}.`));
    },
    beforeSlice(run) {
      if (!begun) begin(run);
      begun = true;
      const now = run.machine.scheduler.exactTime;
      for (; deliveries.at(delivered)?.time === now && run.inputs.has(deliveries[delivered].channel); delivered++) {
        run.inputs.deliver(deliveries[delivered].channel, deliveries[delivered].bytes);
      }
      if (forcedEnd?.time === now) run.end({ reason: forcedEnd.reason, status: forcedEnd.status });
    },
    longestSlice({ machine }) {
      const next = deliveries.at(delivered) ?? forcedEnd;
      return next === undefined ? Infinity : Number(next.time - machine.scheduler.exactTime);
    },
    end(_ending, run) {
      const { machine } = run;
      if (!sameStart || end?.time !== machine.scheduler.exactTime || end.stateHash === machine.stateHash()) return;
      run.note(printable(`The run ended in another state than ${file} did: something unrecorded took part.`));
    },
  };
};

export default replay;
