import { formatDiagnostic, type Diagnostic } from '@coldsim/core';
import { fatalNames } from '@coldsim/core/internal';
import type { Subscription } from 'rxjs';
import type { RunHooks } from './feature.js';
import type { Run } from './run.js';

export interface DiagnosticOptions {
  readonly verbose?: boolean;
  readonly fatal?: readonly string[];
}

/** Prints each diagnostic when it first occurs, and at the end how often any recurred. */
export function printDiagnostics({ verbose = false, fatal = [] }: DiagnosticOptions): RunHooks {
  const shown = ({ severity }: Diagnostic): boolean => verbose || severity !== 'info';
  const given = fatal.flatMap((names) => names.split(','));
  const ending = fatalNames('--fatal', given);
  let subscription: Subscription | undefined;
  return {
    start(run: Run) {
      const { diagnostics } = run.machine;
      const show = (diagnostic: Diagnostic): void => {
        // A fatal one is shown as the reason why the run has ended.
        const ends = subscription && [diagnostic.code, diagnostic.severity].some((name) => ending.includes(name));
        if (shown(diagnostic) && !ends) run.note(formatDiagnostic(diagnostic));
      };
      diagnostics.makeFatal(...ending);
      diagnostics.all.forEach(show);
      subscription = diagnostics.reported$.subscribe(show);
    },
    end(_ending, run) {
      subscription?.unsubscribe();
      const counts = new Map<string, { places: number; times: number }>();
      for (const { block, code, count } of run.machine.diagnostics.all.filter(shown)) {
        const { places = 0, times = 0 } = counts.get(`${block} [${code}]`) ?? {};
        counts.set(`${block} [${code}]`, { places: places + 1, times: times + count });
      }
      for (const [kind, { places, times }] of counts) if (times > places) run.note(`${kind} occurred ${times} times.`);
    },
  };
}
