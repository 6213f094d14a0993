import { Memory, type Saveable } from '@coldsim/core';
import { copyLongwords } from '@coldsim/core/internal';

export const LINE_SHIFT = 4;
export const LINE_SIZE = 1 << LINE_SHIFT;
export const SETS = 512;
const WAYS = 4;
export const LINES = SETS * WAYS;

/** A tag is the line's physical address, with these in its low bits. */
const VALID = 1;
const MODIFIED = 2;

type SavedCache = { tags: Int32Array; stale: Uint16Array; bytes: Uint8Array; nextWay: number } | undefined;

/** The number of the line at a position, as CPUSHL takes it: the set in bits 12-4 and the way in bits 1-0. */
export function lineAt(position: number): number {
  return ((position >> 4) & (SETS - 1)) * WAYS + (position & (WAYS - 1));
}

/** One 32 KB four-way cache with its data (reference manual, 7.7). Sets go by virtual address, and tags by physical. */
export class Cache implements Saveable<SavedCache> {
  /** Line n holds bytes 16n to 16n + 15. */
  readonly data = new Memory(LINES * LINE_SIZE);
  /** For each line, a bit for each byte that another master has since changed in memory. Only diagnostics use it. */
  readonly stale = new Uint16Array(LINES);

  private readonly tags = new Int32Array(LINES);
  /** The virtual address, plus `VALID`, at which the engines may be reaching each line by themselves. */
  private readonly mappedAt = new Int32Array(LINES);
  private nextWay = 0;

  /** `unmap` is told of each line that the engines may no longer reach by themselves. */
  constructor(private readonly unmap: (virtual: number) => void) {}

  /** The line that holds a physical address in the set of a virtual one, or -1. */
  find(virtual: number, physical: number): number {
    const first = lineAt(virtual & -LINE_SIZE);
    const wanted = (physical & -LINE_SIZE) | VALID | MODIFIED;
    for (let line = first; line < first + WAYS; line++) if ((this.tags[line] | MODIFIED) === wanted) return line;
    return -1;
  }

  isValid(line: number): boolean {
    return (this.tags[line] & VALID) !== 0;
  }

  isModified(line: number): boolean {
    return (this.tags[line] & MODIFIED) !== 0;
  }

  /** The physical address of a line, without sign. */
  addressOf(line: number): number {
    return (this.tags[line] & -LINE_SIZE) >>> 0;
  }

  bytesOf(line: number): Uint8Array {
    return this.data.bytes.subarray(line * LINE_SIZE, (line + 1) * LINE_SIZE);
  }

  get modifiedLines(): number[] {
    return [...this.tags.keys()].filter((line) => this.isModified(line));
  }

  setModified(line: number, modified: boolean): void {
    if (!modified && this.isModified(line)) this.withdraw(line);
    this.tags[line] = modified ? this.tags[line] | MODIFIED : this.tags[line] & ~MODIFIED;
  }

  /** The line that the next allocation in a set takes. Half-lock keeps valid lines in ways 0 and 1. */
  victim(virtual: number, halfLocked: boolean): number {
    const first = lineAt(virtual & -LINE_SIZE);
    for (let line = first; line < first + WAYS; line++) if (!this.isValid(line)) return line;
    return first + (halfLocked ? 2 + (this.nextWay & 1) : this.nextWay);
  }

  fill(line: number, physical: number, bytes: DataView): void {
    this.invalidate(line);
    this.tags[line] = (physical & -LINE_SIZE) | VALID;
    copyLongwords(bytes, 0, this.data.view, line * LINE_SIZE, LINE_SIZE);
    this.nextWay = (this.nextWay + 1) % WAYS;
  }

  invalidate(line: number): void {
    this.withdraw(line);
    this.tags[line] = this.stale[line] = 0;
  }

  invalidateAll(): void {
    for (let line = 0; line < LINES; line++) if (this.tags[line] !== 0) this.invalidate(line);
  }

  /** Notes that the engines are about to be given a line at a virtual address. An alias loses it. */
  lend(line: number, virtual: number): void {
    const mapped = (virtual & -LINE_SIZE) | VALID;
    if (this.mappedAt[line] !== mapped) this.withdraw(line);
    this.mappedAt[line] = mapped;
  }

  withdraw(line: number): void {
    if (this.mappedAt[line] !== 0) this.unmap(this.mappedAt[line] & -LINE_SIZE);
    this.mappedAt[line] = 0;
  }

  save(): SavedCache {
    const { tags, stale, nextWay } = this;
    if (nextWay === 0 && tags.every((tag) => tag === 0)) return undefined;
    return { tags: tags.slice(), stale: stale.slice(), bytes: this.data.bytes.slice(), nextWay };
  }

  restore(saved: SavedCache): void {
    this.invalidateAll();
    this.nextWay = saved?.nextWay ?? 0;
    this.data.write(0, saved?.bytes ?? new Uint8Array(this.data.size));
    if (saved === undefined) return;
    this.tags.set(saved.tags);
    this.stale.set(saved.stale);
  }
}
