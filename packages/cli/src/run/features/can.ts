import { formatCandump, parseCandump, type CandumpEntry, type Machine } from '@coldsim/board';
import { CanBus, CanPort } from '@coldsim/bus';
import { ConfigurationError, connect, MiB } from '@coldsim/core';
import { CanNode } from '@coldsim/peripherals';
import { identityOf, readUserFile } from '../../host/files.js';
import type { Output } from '../../host/output.js';
import { StreamedFile } from '../../host/streamed-file.js';
import { parseAssignment } from '../../quantities.js';
import type { RunFeature } from '../feature.js';

interface CanOptions {
  readonly canReplay?: readonly string[];
  readonly canLog?: readonly string[];
}

const LARGEST_LOG = MiB(64);

/** `--can-replay` and `--can-log`. Either puts an adapter on the controller's bus, which acknowledges frames. */
const can: RunFeature<CanOptions> = (options, _plan, named) => {
  const replays = (options.canReplay ?? []).map((text) => parseAssignment(text, '--can-replay', 'can0=FILE'));
  const logs = (options.canLog ?? []).map((text) => parseAssignment(text, '--can-log', 'can0=FILE'));
  for (const [, source] of replays) named.reads('--can-replay', splitSource(source)[0]);
  for (const [, file] of logs) named.writes('--can-log', file, '--can-log');
  const files: StreamedFile[] = [];
  const outputTo = (path: string): Output => {
    const known = files.find((file) => identityOf(file.path) === identityOf(path));
    if (known !== undefined) return known;
    const file = new StreamedFile(path);
    files.push(file);
    return file;
  };
  return {
    built(machine) {
      for (const [controller] of logs) adapterOn(machine, controller, '--can-log');
      for (const [controller, source] of replays) {
        adapterOn(machine, controller, '--can-replay').replay(readLog(source));
      }
    },
    start({ machine, host }) {
      for (const [controller, path] of logs) {
        const output = path === '/dev/stdout' ? host.stdout : outputTo(path);
        const { frames$ } = adapterOn(machine, controller, '--can-log').can;
        machine.simulation.observe(frames$, (record) => output.write(`${formatCandump(record, controller)}\n`));
      }
    },
    beforeSlice: () => files.forEach((file) => file.flush()),
    end() {
      for (const file of files) file.flush();
      for (const file of files) file.commit();
    },
    close: () => files.forEach((file) => file.close()),
  };
};

export default can;

function adapterOn(machine: Machine, controller: string, option: string): CanNode {
  const name = `${controller}Adapter`;
  if (machine.blocks.has(name)) return machine.get(name, CanNode);
  const port = machine.get(controller).context.ports.get('can');
  if (!(port instanceof CanPort)) throw new ConfigurationError(`${option}: '${controller}' has no CAN port.`);
  if (!port.connected) connect(machine.add(`${controller}Bus`, CanBus).nodes, port);
  const adapter = machine.add(name, CanNode);
  connect(port.links[0] as CanBus['nodes'], adapter.can);
  return adapter;
}

/** Reads `FILE`, or `FILE,INTERFACE` for one of the interfaces in it. */
function readLog(source: string): CandumpEntry[] {
  const [path, wanted] = splitSource(source);
  const entries = parseCandump(readUserFile(path, LARGEST_LOG), path);
  const channels = [...new Set(entries.map(({ channel }) => channel))];
  if (entries.length === 0) throw new ConfigurationError(`${path} has no CAN frames.`);
  if (wanted === undefined ? channels.length > 1 : !channels.includes(wanted)) {
    throw new ConfigurationError(
      `${path} has frames of ${channels.join(', ')}. Choose one, as in ${path},${channels[0]}.`,
    );
  }
  return entries.filter(({ channel }) => channel === (wanted ?? channel));
}

function splitSource(source: string): [path: string, channel?: string] {
  const match = /^(.+),([\w-]+)$/.exec(source);
  return match === null || identityOf(source) !== undefined ? [source] : [match[1], match[2]];
}
