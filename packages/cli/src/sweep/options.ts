import { availableParallelism } from 'node:os';
import { parseInteger } from '../quantities.js';

/** The options that `sweep` and `worker` share. */
export interface SharedOptions {
  readonly jobs?: string;
  readonly queue?: string;
  readonly quiet?: boolean;
}

const MOST_JOBS = 1024;

export function jobsOf({ jobs }: SharedOptions): number {
  return jobs === undefined ? availableParallelism() : parseInteger(jobs, '--jobs', 1, MOST_JOBS);
}
