import { checkChoice, checkInteger, checkKeys } from '../checks.js';
import { ConfigurationError } from '../errors.js';

/**
 * `rw`: read and write. `ro`: only the block changes it. `wo`: stored, but reads 0. `w1c`: writing 1 clears a bit.
 * `pulse`: the write hook sees it, and it reads 0.
 */
export type Access = 'rw' | 'ro' | 'wo' | 'w1c' | 'pulse';

/** One bit, or `[highest, lowest]`. Bit 0 is the least significant. */
export type Bits = number | readonly [high: number, low: number];

/** A field of a register: its bits, alone or with a rule of its own. */
export type FieldSpec =
  | Bits
  | {
      readonly bits: Bits;
      /** The register's access unless given. */
      readonly access?: Access;
      /** The model ignores the field, and says so when firmware moves it from its reset value. */
      readonly unmodelled?: boolean;
    };

/** One register, or an array of them, in {@link defineRegisters}. */
export interface RegisterSpec {
  readonly offset: number;
  /** In bits; 32 unless given. */
  readonly width?: 8 | 16 | 32;
  /** The value after reset; 0 unless given. Bits outside the fields keep it for good. */
  readonly reset?: number;
  /** `rw` unless given. An `ro` and a `wo` register may share an offset. */
  readonly access?: Access;
  /** Without fields, every bit has the register's access. */
  readonly fields?: Readonly<Record<string, FieldSpec>>;
  /** Makes it an array of registers. */
  readonly count?: number;
  /** Bytes from one element to the next; the width unless given. */
  readonly stride?: number;
  /** Only power-on gives it its reset value. */
  readonly survivesReset?: boolean;
  /** It shares its offset with another register, and their `when` hooks choose between them. */
  readonly banked?: boolean;
}

/** A block's registers, by name. */
export type RegisterSpecs = Readonly<Record<string, RegisterSpec>>;

/** The field names of a register. */
export type FieldNames<Spec> = Spec extends { readonly fields: infer Fields } ? keyof Fields & string : never;

/** One field, with everything worked out. */
export interface FieldLayout {
  readonly name: string;
  readonly high: number;
  readonly low: number;
  /** In place. */
  readonly mask: number;
  readonly access: Access;
  readonly unmodelled: boolean;
}

/** The stored value of a register, as its block sees it. Access rules and hooks do not apply. */
export interface RegisterCell {
  value: number;
}

/** One register, or one element of an array, with everything worked out. */
export interface RegisterLayout {
  /** The key in the declaration. */
  readonly key: string;
  /** The key, with the index after it for an element of an array. */
  readonly name: string;
  /** The place in its array, or 0. */
  readonly index: number;
  readonly offset: number;
  readonly bytes: number;
  readonly reset: number;
  readonly spec: RegisterSpec;
  readonly fields: readonly FieldLayout[];
  /** The bits that have each kind of access. */
  readonly masks: Readonly<Record<Access | 'reserved' | 'unmodelled', number>>;
  /** @internal */
  readonly Cell: new () => RegisterCell;
}

/** A checked register declaration. It feeds decoding, reset, test access, traces, saved state and the docs. */
export class RegisterMap<Specs extends RegisterSpecs = RegisterSpecs> {
  private layouts: RegisterLayout[] | undefined;
  private byOffset: (readonly number[] | undefined)[] | undefined;

  /** @internal */
  constructor(readonly specs: Specs) {}

  /** Every register, in the order declared. Worked out on first use, to keep start-up short. */
  get registers(): readonly RegisterLayout[] {
    if (this.layouts === undefined) {
      const layouts = Object.entries(this.specs).flatMap(([key, spec]) => layOut(key, spec));
      this.byOffset = indexByOffset(layouts);
      this.layouts = layouts;
    }
    return this.layouts;
  }

  /** Picks a field out of a value, such as a write's `written` or `previous`. */
  field<Name extends keyof Specs & string>(register: Name, field: FieldNames<Specs[Name]>, value: number): number {
    const { mask, low } = layOutField(field, this.specs[register].fields?.[field] as FieldSpec, 'rw');
    return (value & mask) >>> low;
  }

  /** For each byte offset, the places in {@link registers} of those that cover it. @internal */
  get decoder(): readonly (readonly number[] | undefined)[] {
    void this.registers;
    return this.byOffset ?? [];
  }
}

/**
 * Declares a block's registers. Overlaps are refused when the first block is built from it.
 *
 * @example
 * ```ts
 * const REGISTERS = defineRegisters({
 *   CONTROL: { offset: 0, fields: { ENABLE: 0, RATE: [7, 4] } },
 *   STATUS: { offset: 4, access: 'w1c', fields: { DONE: 0 } },
 * });
 * ```
 */
export function defineRegisters<const Specs extends RegisterSpecs>(specs: Specs): RegisterMap<Specs> {
  return new RegisterMap(specs);
}

const ACCESSES: readonly Access[] = ['rw', 'ro', 'wo', 'w1c', 'pulse'];
const REGISTER_KEYS = [
  'offset',
  'width',
  'reset',
  'access',
  'fields',
  'count',
  'stride',
  'survivesReset',
  'banked',
] as const;

function layOut(key: string, spec: RegisterSpec): RegisterLayout[] {
  checkKeys(`register ${key}`, spec, REGISTER_KEYS, 'key');
  const { offset, width = 32, reset = 0, access = 'rw', count, stride = width / 8 } = spec;
  const refuse = (problem: string): never => {
    throw new ConfigurationError(`register ${key} ${problem}`);
  };
  if (key === 'bus' || key === 'bank') refuse('has a reserved name');
  if (![8, 16, 32].includes(width)) refuse(`is ${width} bits wide, not 8, 16 or 32`);
  if (!Number.isInteger(offset) || offset < 0) refuse('needs an offset of zero or more');
  if (reset >>> 0 >= 2 ** width) refuse(`has a reset value wider than ${width} bits`);

  const all = maskOf(width - 1, 0);
  const masks = { rw: 0, ro: 0, wo: 0, w1c: 0, pulse: 0, unmodelled: 0, reserved: all };
  checkChoice(`the access of register ${key}`, access, ACCESSES);
  if (count !== undefined) checkInteger(`the count of register ${key}`, count, 1);
  checkInteger(`the stride of register ${key}`, stride, 1);
  const fields = Object.entries(spec.fields ?? {}).map(([name, field]) => {
    if (typeof field === 'number' || Array.isArray(field)) return layOutField(name, field, access);
    checkKeys(`field ${key}[${name}]`, field as Exclude<FieldSpec, Bits>, ['bits', 'access', 'unmodelled'], 'key');
    if (!('bits' in field)) refuse(`needs the bits of field ${name}`);
    return layOutField(name, field, access);
  });
  for (const field of fields) {
    const { name, high, low, mask } = field;
    if (name === 'value') refuse("cannot have a field named 'value'");
    if (!(low >= 0 && high >= low && high < width)) refuse(`has no bits ${high}-${low} for field ${name}`);
    const clash = fields.find((other) => other !== field && (other.mask & mask) !== 0);
    if (clash !== undefined) refuse(`has overlapping fields ${name} and ${clash.name}`);
    masks[checkChoice(`the access of ${key}[${name}]`, field.access, ACCESSES)] |= mask;
    masks.reserved &= ~mask;
    if (field.unmodelled) masks.unmodelled |= mask;
  }
  if (fields.length === 0) [masks[access], masks.reserved] = [all, 0];

  const Cell = cellClass(fields, reset >>> 0);
  // A spread would give each layout a shape of its own, and slow down every access.
  return Array.from({ length: count ?? 1 }, (_, index) => ({
    key,
    name: count === undefined ? key : `${key}${index}`,
    index,
    offset: offset + index * stride,
    bytes: width / 8,
    reset: reset >>> 0,
    spec,
    fields,
    masks,
    Cell,
  }));
}

function layOutField(name: string, spec: FieldSpec, registerAccess: Access): FieldLayout {
  const full = typeof spec === 'object' && 'bits' in spec ? spec : { bits: spec };
  const [high, low] = typeof full.bits === 'number' ? [full.bits, full.bits] : full.bits;
  const { access = registerAccess, unmodelled = false } = full;
  return { name, high, low, mask: maskOf(high, low), access, unmodelled };
}

function maskOf(high: number, low: number): number {
  return ((0xffffffff >>> (31 - high + low)) << low) >>> 0;
}

function cellClass(fields: readonly FieldLayout[], reset: number): new () => RegisterCell {
  class Cell implements RegisterCell {
    // With so many classes sharing this code, V8 assigns a field much faster than it defines one.
    declare value: number;

    constructor() {
      this.value = reset;
    }
  }
  for (const { name, mask, low } of fields) {
    Object.defineProperty(Cell.prototype, name, {
      get(this: Cell): number {
        return (this.value & mask) >>> low;
      },
      set(this: Cell, field: number) {
        this.value = ((this.value & ~mask) | ((field << low) & mask)) >>> 0;
      },
    });
  }
  return Cell;
}

function indexByOffset(layouts: readonly RegisterLayout[]): number[][] {
  const byOffset: number[][] = [];
  layouts.forEach((layout, place) => {
    for (let offset = layout.offset; offset < layout.offset + layout.bytes; offset++) {
      const sharers = (byOffset[offset] ??= []);
      const clash = sharers.map((other) => layouts[other]).find((other) => !mayShare(other.spec, layout.spec));
      if (clash !== undefined) throw new ConfigurationError(`registers ${clash.name} and ${layout.name} overlap`);
      sharers.push(place);
    }
  });
  return byOffset;
}

/** Whether a read of the offset can reach this register. */
export function isReadable({ access }: RegisterSpec): boolean {
  return access !== 'wo' && access !== 'pulse';
}

function mayShare(a: RegisterSpec, b: RegisterSpec): boolean {
  return (
    Boolean(a.banked && b.banked) || (a.access === 'ro' && !isReadable(b)) || (b.access === 'ro' && !isReadable(a))
  );
}
