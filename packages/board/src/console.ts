import { ConfigurationError, formatDuration, seconds, SimulationError, type Duration, type Stop } from '@coldsim/core';
import { checkKeys, printable } from '@coldsim/core/internal';
import { Subject, type Observable } from 'rxjs';

/** The options of {@link MachineConsole.expect}. */
export interface ExpectOptions {
  /** In simulated time; 1 s unless given. */
  readonly within?: Duration;
}

/** What the console needs of its machine. */
interface ConsoleHost {
  run(duration: Duration): Stop;
  stop(stop: Stop): void;
  type(bytes: Uint8Array): void;
  describeState(): string[];
}

/** The text is cut to this many characters, from the front, whenever it has grown to twice as many. */
const KEPT_CHARACTERS = 2 ** 20;
/** How far back from the newest output a regular expression can match. */
const PATTERN_REACH = 4096;
const SHOWN_ON_FAILURE = 600;

/**
 * What the firmware prints, on its console PSC or by semihosting, and the way to type at it.
 *
 * @example
 * ```ts
 * await machine.console.expect('login: ', { within: ms(200) });
 * machine.console.send('root\n');
 * ```
 */
export class MachineConsole {
  private readonly output = new Subject<Uint8Array>();
  private readonly decoder = new TextDecoder();
  private kept = '';
  /** Where in `kept` the last match ended. */
  private consumed = 0;
  private onText: ((added: string) => void) | undefined;

  /** @internal */
  constructor(private readonly host: ConsoleHost) {}

  /** The output so far, read as UTF-8. Of a very long one, at least the last million characters. */
  get text(): string {
    return this.kept;
  }

  /** Emits the output, byte for byte. */
  get output$(): Observable<Uint8Array> {
    return this.output;
  }

  /** Types at the console PSC, at the baud rate that the firmware has set. */
  send(input: string | Uint8Array): void {
    this.host.type(typeof input === 'string' ? new TextEncoder().encode(input) : input);
  }

  /**
   * Runs the machine until the pattern appears after the previous match, and stops there. A regular expression matches
   * as soon as it can, so end it with something definite: `/count (\d+)\r?\n/`.
   *
   * @returns The match, with its groups. If time runs out or the run ends, it rejects with the latest output, the PC
   * and the first warnings and errors.
   */
  async expect(pattern: string | RegExp, options: ExpectOptions = {}): Promise<RegExpExecArray> {
    const { within = seconds(1) } = checkKeys('expect()', options, ['within']);
    const expression = toExpression(pattern);
    let match = this.take(expression);
    if (match !== null) return match;

    const reach = typeof pattern === 'string' ? pattern.length : PATTERN_REACH;
    let recent = this.kept.slice(Math.max(this.consumed, this.kept.length - reach));
    this.onText = (added) => {
      recent = recent.slice(-reach) + added;
      if (match === null && expression.test(recent)) match = this.take(expression);
      if (match !== null) this.host.stop({ reason: 'matched' });
    };
    try {
      const stop = this.host.run(within);
      if (match !== null) return match;
      const wanted = typeof pattern === 'string' ? JSON.stringify(pattern) : String(pattern);
      const failure = `The console did not show ${wanted}: ${describe(stop, within)}.`;
      throw new SimulationError([failure, this.tail(), ...this.host.describeState()].join('\n'));
    } finally {
      this.onText = undefined;
    }
  }

  /** Takes output from the guest. @internal */
  print(bytes: Uint8Array): void {
    const added = this.decoder.decode(bytes, { stream: true });
    this.kept += added;
    this.output.next(bytes);
    this.onText?.(added);
    if (this.kept.length < 2 * KEPT_CHARACTERS) return;
    this.consumed = Math.max(0, this.consumed - (this.kept.length - KEPT_CHARACTERS));
    this.kept = this.kept.slice(-KEPT_CHARACTERS);
  }

  private take(expression: RegExp): RegExpExecArray | null {
    const match = expression.exec(this.kept.slice(this.consumed));
    if (match !== null) this.consumed += match.index + match[0].length;
    return match;
  }

  private tail(): string {
    if (this.kept === '') return 'Nothing was printed.';
    const lines = this.kept.slice(-SHOWN_ON_FAILURE).split(/\r?\n/);
    return ['The latest output:', ...lines.map((line) => `  | ${printable(line)}`)].join('\n');
  }
}

function toExpression(pattern: string | RegExp): RegExp {
  if (typeof pattern === 'string') return new RegExp(pattern.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  if (!(pattern instanceof RegExp)) throw new ConfigurationError('expect() takes a string or a regular expression.');
  // The global and sticky flags would make it remember a position.
  return new RegExp(pattern.source, pattern.flags.replace(/[gy]/g, ''));
}

function describe({ reason, status, message }: Stop, within: Duration): string {
  if (reason === 'time-limit') return `${formatDuration(within)} of simulated time have passed`;
  if (reason === 'exit') return `the firmware exited with status ${status}`;
  return message ?? `the run ended (${reason})`;
}
