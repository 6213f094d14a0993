import type { Command, Duration, Status } from '@coldsim/core';

/** What one master has had of the XL bus. Direct accesses do not count, so RAM traffic shows only in `timed` mode. */
export interface MasterFigures {
  /** Its number in the arbiter. */
  readonly master: number;
  /** The block on the port. A block's second port, such as `cpu.bdmMaster`, is listed apart once it is used. */
  readonly name: string;
  readonly transactions: number;
  readonly retries: number;
  /** Bytes read and written without error. */
  readonly bytes: number;
  /** Bytes per simulated second. */
  readonly bandwidth: number;
  /** The part of the time, from 0 to 1, for which it held the data bus. */
  readonly share: number;
  /** The time by which its transactions started later than they would have on an idle bus, in all. */
  readonly waiting: Duration;
  /** From request to last beat. */
  readonly meanLatency: Duration;
  readonly worstLatency: Duration;
}

/** The address bus being given to a master. */
export interface XlGrant {
  readonly time: Duration;
  readonly cycle: number;
  readonly master: number;
  readonly name: string;
  /** The master's priority; 0 is the best. */
  readonly level: number;
  /** The masters whose requests the arbiter saw. Empty if the winner was parked on. */
  readonly contenders: readonly number[];
}

/** An address tenure with its data tenure, if it had one. The phases are bus cycles. */
export interface XlTenure {
  /** The time of the grant. */
  readonly time: Duration;
  /** From the grant to `dataEnd`. */
  readonly duration: Duration;
  readonly master: number;
  readonly name: string;
  readonly command: Command;
  readonly address: number;
  readonly size: number;
  /** `ok`, `error` or `retry`. */
  readonly status: Status;
  readonly requested: number;
  readonly granted: number;
  /** After a retry, both are the end of the address tenure. */
  readonly dataStart: number;
  readonly dataEnd: number;
}

/** The running totals of one port, in bus cycles. */
export class Tally {
  transactions = 0;
  retries = 0;
  bytes = 0;
  dataCycles = 0;
  waitCycles = 0;
  latencyCycles = 0;
  worstCycles = 0;

  count(bytes: number, dataCycles: number, waitCycles: number, latency: number): void {
    this.transactions++;
    this.bytes += bytes;
    this.dataCycles += dataCycles;
    this.waitCycles += waitCycles;
    this.latencyCycles += latency;
    if (latency > this.worstCycles) this.worstCycles = latency;
  }

  /** Counts several equal transactions, none of which had to wait. */
  countUnopposed(transactions: number, bytes: number, dataCycles: number, latency: number): void {
    this.transactions += transactions;
    this.bytes += transactions * bytes;
    this.dataCycles += transactions * dataCycles;
    this.latencyCycles += transactions * latency;
    if (latency > this.worstCycles) this.worstCycles = latency;
  }

  /** The figures over `cycles` of a clock with the given period. */
  figures(master: number, name: string, cycles: number, period: Duration): MasterFigures {
    const { transactions, retries, bytes } = this;
    return {
      master,
      name,
      transactions,
      retries,
      bytes,
      bandwidth: cycles > 0 ? (bytes * 1e12) / (cycles * period) : 0,
      share: cycles > 0 ? this.dataCycles / cycles : 0,
      waiting: Math.round(this.waitCycles * period),
      meanLatency: transactions > 0 ? Math.round((this.latencyCycles * period) / transactions) : 0,
      worstLatency: Math.round(this.worstCycles * period),
    };
  }
}
