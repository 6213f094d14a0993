import { ConfigurationError, ms, seconds } from '@coldsim/core';
import { Option } from 'commander';
import { ExitStatus } from '../exit-status.js';
import { notesOn } from '../host/notes.js';
import { examples } from '../options.js';
import { parseDuration } from '../quantities.js';
import { jobsOf, type SharedOptions } from '../sweep/options.js';
import { connectQueue } from '../sweep/queue/connection.js';
import { serveQueue } from '../sweep/queue/serve.js';
import type { CommandDefinition } from './index.js';

interface WorkerOptions extends SharedOptions {
  readonly lease: string;
  readonly casesOf?: string;
}

const worker: CommandDefinition = (command, host) => {
  command
    .description(
      'Runs the cases of sweeps from a Redis queue, until it is interrupted. It runs only the files named NAME.sweep.ts or NAME.sweep.js below the current folder.',
    )
    .option('--queue <url>', 'the server, such as redis://HOST:6379; it needs the packages bullmq and ioredis')
    .option('-j, --jobs <count>', 'how many cases run at once (default: one for each processor)')
    .option('--lease <duration>', 'how long this worker may be silent before its cases go to another', '30s')
    .option('-q, --quiet', 'print only errors')
    .addOption(new Option('--cases-of <file>').hideHelp())
    .addHelpText('after', examples('coldsim worker --queue redis://build-server:6379 --jobs 8'));

  return async () => {
    const options = command.opts<WorkerOptions>();
    if (options.casesOf !== undefined) {
      await (await import('../sweep/case-server.js')).serveCases(options.casesOf);
      return ExitStatus.success;
    }
    if (options.queue === undefined)
      throw new ConfigurationError('A worker needs its queue: --queue redis://HOST:PORT.');
    const lease = parseDuration(options.lease, '--lease');
    if (lease < seconds(1) || lease > seconds(3600)) throw new ConfigurationError('--lease is from 1s to 1h.');
    const note = notesOn(host, options);
    const settings = { jobs: jobsOf(options), leaseMilliseconds: Math.round(lease / ms(1)), note };
    const server = await connectQueue(options.queue, note);
    const interrupted = new Promise<number>((resolve) => host.onInterrupt(resolve));
    await serveQueue(server, settings, interrupted);
    return interrupted;
  };
};

export default worker;
