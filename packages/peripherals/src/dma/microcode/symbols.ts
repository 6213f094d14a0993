import { suggest } from '@coldsim/core/internal';
import {
  FIRST_EXTRA,
  FIRST_INCREMENT,
  FUNCTION_COUNT,
  INDEX_COUNT,
  Operand,
  TABLE_WORDS,
  VARIABLE_COUNT,
} from './program.js';
import type { Tokens } from './tokens.js';

/** Hands out the slots of one table. Those that the source names by number, such as `var3`, are left alone. */
export class Slots {
  readonly values: number[];
  readonly names = new Map<string, number>();
  private readonly free: number[];
  private readonly constants = new Map<number, number>();

  constructor(
    private readonly tokens: Tokens,
    private readonly prefix: string,
    count: number,
    private readonly plural: string,
  ) {
    const mentioned = new Set(tokens.all);
    this.values = new Array<number>(count).fill(0);
    this.free = [...this.values.keys()].filter((slot) => !mentioned.has(`${prefix}${slot}`));
  }

  find(name: string): number | undefined {
    return this.names.get(name) ?? numbered(name, this.prefix, this.values.length);
  }

  declare(name: string, value: number): void {
    const slot = numbered(name, this.prefix, this.values.length) ?? this.take();
    this.names.set(name, slot);
    this.values[slot] = value >>> 0;
  }

  /** A slot that holds this value, shared by all who ask for it. */
  constant(value: number): number {
    const slot = this.constants.get(value >>> 0) ?? this.take();
    this.constants.set(value >>> 0, slot);
    this.values[slot] = value >>> 0;
    return slot;
  }

  private take(): number {
    return this.free.shift() ?? this.tokens.fail(`a task has only ${this.values.length} ${this.plural}`);
  }
}

/** The slot that a name such as `var3` stands for. */
function numbered(name: string, prefix: string, count: number): number | undefined {
  const slot = Number(name.slice(prefix.length));
  return name === `${prefix}${slot}` && slot < count ? slot : undefined;
}

/** What the names in one task's source stand for. */
export class Symbols {
  readonly variables: Slots;
  readonly increments: Slots;
  readonly functions: Slots;
  /** An index keeps its name, as it does its value, after its loop and until another loop takes it. */
  private readonly indexNames: string[] = [];

  constructor(private readonly tokens: Tokens) {
    this.variables = new Slots(tokens, 'var', VARIABLE_COUNT, 'variables, constants included');
    this.increments = new Slots(tokens, 'inc', FIRST_EXTRA - FIRST_INCREMENT, 'increments');
    this.functions = new Slots(tokens, 'f', FUNCTION_COUNT, 'functions');
  }

  declare(slots: Slots, name: string, value: number): void {
    for (const table of [this.variables, this.increments, this.functions]) {
      const taken = table === slots ? table.names.has(name) : table.find(name) !== undefined;
      if (taken) this.tokens.fail(`'${name}' is already in use`);
    }
    slots.declare(name, value);
  }

  nameIndex(index: number, name: string): void {
    if (index >= INDEX_COUNT) this.tokens.fail(`a task has only ${INDEX_COUNT} indices`);
    if ((numbered(name, 'idx', 16) ?? index) !== index) this.tokens.fail(`the next index is idx${index}, not ${name}`);
    if (this.tableWord(name) !== undefined) this.tokens.fail(`'${name}' is already in use`);
    const earlier = this.indexNames.indexOf(name);
    if (earlier >= 0) this.indexNames[earlier] = '';
    this.indexNames[index] = name;
  }

  /** The {@link Operand} code of a variable, an increment or an index. */
  operand(name: string): number {
    const index = numbered(name, 'idx', INDEX_COUNT) ?? this.indexNames.indexOf(name);
    const operand = index >= 0 ? Operand.Index + index : this.tableWord(name);
    if (operand !== undefined) return operand;
    const known = [...this.variables.names.keys(), ...this.indexNames.filter(Boolean)];
    return this.tokens.fail(`there is no variable or index '${name}'. ${suggest(name, known)}`);
  }

  private tableWord(name: string): number | undefined {
    const increment = this.increments.find(name);
    if (increment !== undefined) return FIRST_INCREMENT + increment;
    const extra = numbered(name, 'extra', TABLE_WORDS - FIRST_EXTRA);
    return extra === undefined ? this.variables.find(name) : FIRST_EXTRA + extra;
  }
}
