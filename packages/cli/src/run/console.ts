import { ConfigurationError } from '@coldsim/core';
import { printable } from '@coldsim/core/internal';
import { coreOf } from '../core-of.js';
import { ExitStatus } from '../exit-status.js';
import { HostDirectory } from '../host/host-directory.js';
import { parseChoice } from '../quantities.js';
import type { Ending, RunHooks } from './feature.js';
import type { Run } from './run.js';
import { GuestInput } from './standard-input.js';

export interface ConsoleOptions {
  readonly until?: string;
  readonly hostDir?: string;
  readonly pace?: string;
}

/** Joins the guest's console and its semihosting to the host's standard streams. */
export class HostConsole implements RunHooks {
  private readonly files: HostDirectory | undefined;
  private readonly pace: 'real' | 'idle' | 'none' | undefined;
  private readonly until: Buffer | undefined;
  private recent = Buffer.alloc(0);
  private input: GuestInput | undefined;

  constructor({ until, hostDir, pace }: ConsoleOptions) {
    if (until === '') throw new ConfigurationError('--until needs some text to wait for.');
    this.until = until === undefined ? undefined : Buffer.from(until);
    this.files = hostDir === undefined ? undefined : new HostDirectory(hostDir);
    this.pace = pace === undefined ? undefined : parseChoice(pace, '--pace', ['real', 'idle', 'none']);
  }

  async start(run: Run): Promise<void> {
    const { machine } = run;
    const input = (this.input = new GuestInput(run));
    machine.simulation.observe(machine.console.output$, (bytes) => this.print(bytes, run));
    await input.start();
    const pace = this.pace ?? (input.interactive && run.settings.timeLimit === Infinity ? 'idle' : 'none');
    if (pace === 'real') run.pacers.push(() => true);

    const cpu = coreOf(machine);
    if (cpu === undefined) return;
    if (pace === 'idle') run.pacers.push(() => cpu.status !== 'running');
    const own = cpu.semihostingHost;
    cpu.semihostingHost = {
      write: (stream, bytes) => (stream === 'stdout' ? own?.write?.(stream, bytes) : run.writeError(bytes)),
      read: (limit) => input.read(limit),
      files: this.files ?? own?.files,
    };
  }

  /** The status stays the guest's own, which may be 0, so this is said even in a quiet run. */
  end({ reason }: Ending, run: Run): void {
    if (reason !== 'exit' || this.until === undefined) return;
    run.writeError(`coldsim: The guest has exited without showing '${printable(this.until.toString())}' (--until).\n`);
  }

  close(): void {
    this.input?.close();
    this.files?.closeAll();
  }

  private print(bytes: Uint8Array, run: Run): void {
    run.host.stdout.write(bytes);
    if (this.until === undefined) return;
    this.recent = Buffer.concat([this.recent.subarray(-this.until.length), bytes]);
    if (this.recent.includes(this.until)) run.end({ reason: 'matched', status: ExitStatus.success });
  }
}
