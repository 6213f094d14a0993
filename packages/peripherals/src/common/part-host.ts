import type { Alarm, Finding } from '@coldsim/core';

/** What a block lends the parts that it is made of, so that their state and alarms are reset and saved with it. */
export interface PartHost {
  state<State extends object>(name: string, initial: State): State;
  alarm(name: string, action: () => void): Alarm;
  report(finding: Finding): void;
}
