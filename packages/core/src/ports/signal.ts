import { Subject, type Observable } from 'rxjs';
import { checkKeys } from '../checks.js';
import { Port, type AnyPort, type PortOptions } from './port.js';

/** A level that one output gives to any number of inputs, at once. */
export abstract class Level<Value, Kind extends string, Mate extends string> extends Port<Kind, Mate> {
  /** @internal */
  protected subject: Subject<Value> | undefined = undefined;

  constructor(
    kind: Kind,
    mate: Mate,
    protected level: Value,
    options?: PortOptions,
  ) {
    super(kind, mate, options);
  }

  get value(): Value {
    return this.level;
  }

  /** Emits each new value. */
  get changes$(): Observable<Value> {
    return (this.subject ??= new Subject());
  }

  /** An output drives its inputs with this. On an open input it stands in for the missing output, as in a test. */
  abstract set(value: Value): void;

  override save(): Value {
    return this.level;
  }

  override restore(saved: Value): void {
    this.level = saved;
  }
}

/** The driving end of a {@link Level}. */
export abstract class LevelOutput<Value, Kind extends string, Mate extends string> extends Level<Value, Kind, Mate> {
  override get manyLinks(): boolean {
    return true;
  }

  attach(): void {
    this.drive();
  }

  // Inputs have a copy of their own: one method that saw every class of level would be slow.
  set(value: Value): void {
    if (value === this.level) return;
    this.level = value;
    this.subject?.next(value);
    this.drive();
  }

  private drive(): void {
    // An input may answer by changing this output again, so each gets the latest level.
    for (const input of this.links) (input as Level<Value, Mate, Kind>).set(this.level);
  }
}

/** The receiving end of a {@link Level}. */
export abstract class LevelInput<Value, Kind extends string, Mate extends string> extends Level<Value, Kind, Mate> {
  protected onChange: ((value: Value) => void) | undefined = undefined;

  attach(_output: AnyPort): void {
    // The output pushes its level.
  }

  set(value: Value): void {
    if (value === this.level) return;
    this.level = value;
    this.subject?.next(value);
    this.onChange?.(this.level);
  }
}

/** The options of a {@link SignalInput} or {@link NumberInput}. */
export interface InputOptions<Value> extends PortOptions {
  /** What it reads while open. */
  readonly idle?: Value;
}

function idleOf<Value>(options: InputOptions<Value> | undefined): Value | undefined {
  return options && checkKeys('an input', options, ['idle', 'required']).idle;
}

/** A logical signal, such as an interrupt request. True is asserted, whatever the polarity on silicon. */
export class SignalOutput extends LevelOutput<boolean, 'signal output', 'signal input'> {
  constructor(initial = false, options?: PortOptions) {
    super('signal output', 'signal input', initial, options);
  }

  get asserted(): boolean {
    return this.level;
  }
}

/**
 * Follows one {@link SignalOutput}.
 *
 * @example
 * ```ts
 * readonly enable = new SignalInput(() => this.update(), { idle: true });
 * ```
 */
export class SignalInput extends LevelInput<boolean, 'signal input', 'signal output'> {
  constructor(onChange?: (asserted: boolean) => void, options?: InputOptions<boolean>) {
    super('signal input', 'signal output', idleOf(options) ?? false, options);
    this.onChange = onChange;
  }

  get asserted(): boolean {
    return this.level;
  }
}

/** A bundle of wires read as a number, such as an interrupt level or a base address. */
export class NumberOutput extends LevelOutput<number, 'number output', 'number input'> {
  constructor(initial = 0, options?: PortOptions) {
    super('number output', 'number input', initial, options);
  }
}

/** Follows one {@link NumberOutput}. */
export class NumberInput extends LevelInput<number, 'number input', 'number output'> {
  constructor(onChange?: (value: number) => void, options?: InputOptions<number>) {
    super('number input', 'number output', idleOf(options) ?? 0, options);
    this.onChange = onChange;
  }
}
