import type { Machine } from '@coldsim/board';
import { ConfigurationError } from '@coldsim/core';
import { coreOf } from '../../core-of.js';
import { StreamedFile } from '../../host/streamed-file.js';
import { recordedFiles } from '../../recording/file-answers.js';
import { recordingLine, type Moment } from '../../recording/recording.js';
import type { RunFeature } from '../feature.js';
import type { Run } from '../run.js';

/** `--record`: writes down the host's input as it enters, so that a crash loses none. */
const record: RunFeature<{ record: string; replay?: string }> = ({ record: file, replay }, _plan, named) => {
  if (replay !== undefined) throw new ConfigurationError('A run cannot both --record and --replay.');
  named.writes('--record', file);
  let output: StreamedFile | undefined;
  const write = (text: string): void => {
    output ??= new StreamedFile(file);
    output.write(text);
    output.commit();
  };
  const begin = ({ machine, inputs }: Run): void => {
    const files = coreOf(machine)?.semihostingHost?.files;
    write(recordingLine.start(momentOf(machine), files !== undefined));
    machine.simulation.observe(inputs.delivered$, (delivery) => write(recordingLine.delivery(delivery)));
    if (files === undefined) return;
    const recorded = recordedFiles(files, (answer) => write(recordingLine.answer(answer)));
    machine.cpu.semihostingHost = { ...machine.cpu.semihostingHost, files: recorded };
  };
  return {
    // The console joins the host after every feature has started.
    beforeSlice: (run) => (output === undefined ? begin(run) : undefined),
    end(ending, run) {
      if (output === undefined) begin(run);
      write(recordingLine.end(momentOf(run.machine), ending));
    },
    close: () => output?.close(),
  };
};

export default record;

function momentOf(machine: Machine): Moment {
  return { time: machine.scheduler.exactTime, stateHash: machine.stateHash() };
}
