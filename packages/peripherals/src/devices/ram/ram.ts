import { Component, Memory, MemoryTarget, TargetPort } from '@coldsim/core';
import { checkInteger, declareOptions } from '@coldsim/core/internal';
import { injectable } from 'inversify';

/** The options of a {@link Ram}. */
export interface RamOptions {
  /** In bytes. */
  readonly size: number;
  /** Cycles of its clock that each access takes; 0 unless given. */
  readonly latency?: number;
}

/** Plain memory. It starts out as zeros and keeps its contents over a reset. */
@injectable()
export class Ram extends Component<RamOptions> {
  readonly memory = this.own('memory', new Memory(this.options.size));
  private readonly latency = checkInteger('latency', this.options.latency ?? 0, 0);
  readonly bus = new TargetPort(
    new MemoryTarget(this.memory, this.latency > 0 ? { clock: this.clock, latency: this.latency } : undefined),
  );
}

declareOptions(Ram, ['size', 'latency']);
