import { extname } from 'node:path';
import { ConfigurationError, formatDuration } from '@coldsim/core';
import { printable } from '@coldsim/core/internal';
import { writeAtomically } from '../../host/files.js';
import type { Output } from '../../host/output.js';
import { StreamedFile } from '../../host/streamed-file.js';
import { recordProfile } from '../../profile/profile.js';
import { Observations } from '../../report/observations.js';
import { renderReport } from '../../report/page.js';
import { TraceFilter, type FilterOptions } from '../../trace/filter.js';
import { recordLog } from '../../trace/log.js';
import { recordPcapng } from '../../trace/pcapng.js';
import { recordPerfetto } from '../../trace/perfetto.js';
import { LONGEST_FRAME, Tap, type Recorder } from '../../trace/tap.js';
import { recordVcd } from '../../trace/vcd.js';
import type { RunFeature } from '../feature.js';
import { SLICE, type Run } from '../run.js';

interface TraceOptions extends FilterOptions {
  readonly trace?: readonly string[];
  readonly report?: string;
  readonly profile?: string;
}

type Format = (tap: Tap, file: Output) => Recorder;

const FORMATS: Readonly<Record<string, Format | undefined>> = {
  '.vcd': recordVcd,
  '.pcapng': recordPcapng,
  '.json': recordPerfetto,
  '.log': recordLog,
};

/** `--trace`, `--report` and `--profile`, with their filters. */
const traces: RunFeature<TraceOptions> = (options, _plan, named) => {
  const { trace = [], report, profile } = options;
  const formats = trace.map((path): [string, Format] => [path, formatOf(path)]);
  if (profile !== undefined) formats.push([profile, recordProfile]);
  if (formats.length === 0 && report === undefined) {
    throw new ConfigurationError('--trace-block, --trace-from and --trace-to need --trace, --report or --profile.');
  }
  for (const path of trace) named.writes('--trace', path);
  if (report !== undefined) named.writes('--report', report);
  if (profile !== undefined) named.writes('--profile', profile);
  const filter = new TraceFilter(options);
  const files: StreamedFile[] = [];
  let recording: { tap: Tap; recorders: Recorder[]; observations: Observations | undefined } | undefined;

  const begin = ({ machine }: Run): NonNullable<typeof recording> => {
    const tap = new Tap(machine, filter);
    const recorders = formats.map(([, format], index) => format(tap, files[index]));
    return { tap, recorders, observations: report === undefined ? undefined : new Observations(tap) };
  };
  // Listening begins with the slice that may reach the start. A shorter slice could move the end of an idle run.
  const beginIfDue = (run: Run): void => {
    const { now, scheduler } = run.machine;
    if (now + Math.max(SLICE, scheduler.untilNextEvent) + SLICE >= filter.from) recording ??= begin(run);
  };
  return {
    start(run) {
      filter.check([...run.machine.blocks.keys()]);
      for (const [path] of formats) files.push(new StreamedFile(path));
      beginIfDue(run);
    },
    beforeSlice(run) {
      if (recording === undefined) return beginIfDue(run);
      for (const recorder of recording.recorders) recorder.flush?.();
      for (const file of files) file.flush();
      if (run.machine.now > filter.to + LONGEST_FRAME) recording.tap.close();
    },
    end(ending, run) {
      const { tap, recorders, observations } = recording ?? begin(run);
      tap.close();
      if (tap.now < filter.from) run.note(`The run ended at ${formatDuration(tap.now)}, before --trace-from.`);
      for (const recorder of recorders) recorder.finish();
      for (const file of files) file.flush();
      if (report !== undefined && observations) writeAtomically(report, renderReport(observations.finish(), ending));
      for (const file of files) file.commit();
    },
    close: () => files.forEach((file) => file.close()),
  };
};

export default traces;

function formatOf(path: string): Format {
  const format = FORMATS[extname(path).toLowerCase()];
  if (format !== undefined) return format;
  const endings = '.vcd, .pcapng, .json (Perfetto) or .log';
  throw new ConfigurationError(printable(`--trace: the ending of ${path} tells no format. Use ${endings}.`));
}
