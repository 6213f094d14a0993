import type { Duration } from '@coldsim/core';

/** The times from a source's requests to their first acknowledges. All are 0 until there has been one. */
export interface InterruptLatency {
  readonly count: number;
  readonly last: Duration;
  readonly min: Duration;
  readonly mean: Duration;
  readonly max: Duration;
}

/** By source. */
export type LatencyTallies = Partial<
  Record<number, { count: number; last: Duration; min: Duration; max: Duration; total: Duration }>
>;

export const NOT_WAITING = -1;

/** Times each source's requests. What is waiting is lost at a reset, and what has been measured is not. */
export class LatencyMeter {
  constructor(
    private readonly waiting: { readonly requestTimes: Float64Array },
    private readonly measured: { readonly latencies: LatencyTallies },
  ) {}

  requestChanged(source: number, requesting: boolean, time: Duration): void {
    this.waiting.requestTimes[source] = requesting ? time : NOT_WAITING;
  }

  /** Returns the latency, if this is the request's first acknowledge. */
  acknowledged(source: number, time: Duration): Duration | undefined {
    const since = this.waiting.requestTimes[source];
    if (since === NOT_WAITING) return undefined;
    this.waiting.requestTimes[source] = NOT_WAITING;
    const latency = time - since;
    const tally = (this.measured.latencies[source] ??= { count: 0, last: 0, min: latency, max: 0, total: 0 });
    tally.count++;
    tally.total += latency;
    tally.last = latency;
    tally.min = Math.min(tally.min, latency);
    tally.max = Math.max(tally.max, latency);
    return latency;
  }

  summary(source: number): InterruptLatency {
    const { count = 0, last = 0, min = 0, max = 0, total = 0 } = this.measured.latencies[source] ?? {};
    return { count, last, min, mean: count === 0 ? 0 : total / count, max };
  }
}
