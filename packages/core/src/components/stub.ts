import { injectable } from 'inversify';
import { ConfigurationError } from '../errors.js';
import { TargetPort } from '../ports/tlm.js';
import type { Status, Transaction } from '../ports/transaction.js';
import { Component } from './component.js';

/** What a stub remembers. It is reset and saved like any block's state. */
export interface StubState {
  /** The bytes written so far, by offset. */
  bytes: Record<number, number | undefined>;
  /** How many reads each offset has had. */
  reads: Record<number, number | undefined>;
}

/** How a stub answers. With `debug` set it must leave its state as it is, unless it is storing a write. */
export type StubBehaviour = (transaction: Transaction, state: StubState, debug: boolean) => Status;

/** What a scripted stub reads at one offset: a value, values in turn (the last one stays), or a function's result. */
export type ScriptedRead = number | readonly number[] | ((readsSoFar: number) => number);

function constant(value = 0): StubBehaviour {
  return ({ command, address, size, data }) => {
    if (command === 'write') return 'ok';
    for (let index = 0; index < size; index++) data[index] = value >>> (24 - 8 * ((address + index) & 3));
    return 'ok';
  };
}

function ram(): StubBehaviour {
  return ({ command, address, size, data }, { bytes }) => {
    for (let index = 0; index < size; index++) {
      if (command === 'write') bytes[address + index] = data[index];
      else data[index] = bytes[address + index] ?? 0;
    }
    return 'ok';
  };
}

function scripted(script: Readonly<Partial<Record<number, ScriptedRead>>>, otherwise = constant()): StubBehaviour {
  return (transaction, state, debug) => {
    const entry = script[transaction.address];
    if (entry === undefined || transaction.command === 'write') return otherwise(transaction, state, debug);
    const count = state.reads[transaction.address] ?? 0;
    if (!debug) state.reads[transaction.address] = count + 1;
    if (typeof entry === 'function') transaction.value = entry(count);
    else transaction.value = typeof entry === 'number' ? entry : entry[Math.min(count, entry.length - 1)];
    return 'ok';
  };
}

function failing(status: 'error' | 'stalled' | 'unclaimed' = 'error'): StubBehaviour {
  return () => status;
}

/**
 * Ready-made ways for a stub to answer.
 *
 * @example
 * ```ts
 * board.stub('usb', stubs.scripted({ 0x04: [0, 0, 0x80] }, stubs.ram()));
 * ```
 */
export const stubs = {
  /** Every longword reads as `value`, and writes are ignored. */
  constant,
  /** Reads give back what was written. */
  ram,
  /** Reads at the offsets in `script` follow it, at whatever size they have. All else goes to `otherwise`. */
  scripted,
  /** Every access fails: with a transfer error, or by never ending. */
  failing,
};

/** Stands in for a block on the bus, and has no other port. */
@injectable()
export class Stub extends Component<{ readonly behaviour?: StubBehaviour }> {
  readonly bus: TargetPort = new TargetPort({
    transport: (transaction) => this.behaviour(transaction, this.state, false),
    debug: (transaction) => this.behaviour(transaction, this.state, true),
  });

  private readonly behaviour = checked(this.options.behaviour ?? constant());
  private readonly state = this.declareState<StubState>({ bytes: {}, reads: {} });
}

function checked(behaviour: StubBehaviour): StubBehaviour {
  const uncalled = Object.entries(stubs).find(([, make]) => make === (behaviour as unknown));
  if (typeof behaviour === 'function' && uncalled === undefined) return behaviour;
  const name = uncalled?.[0] ?? 'ram';
  throw new ConfigurationError(`a stub's behaviour is a function such as the result of stubs.${name}()`);
}
