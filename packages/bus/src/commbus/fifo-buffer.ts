import { copyBytes } from '../copy.js';

/** What a byte in a FIFO can carry beside its value. */
export const FifoMark = { None: 0, EndOfFrame: 1, Control: 2 } as const;

export const ANY_MARK = FifoMark.EndOfFrame | FifoMark.Control;

/** The ring of a FIFO: bytes, their marks and the pointers. Callers keep within `count` and `size`. */
export class FifoBuffer {
  readonly bytes: Uint8Array;
  readonly marks: Uint8Array;
  size: number;
  count = 0;
  readPointer = 0;
  /** Where the frame being read began, and where the one being written did. */
  lastReadFrame = 0;
  lastWriteFrame = 0;
  /** How many of the bytes inside end a frame, and how many have any mark. */
  frames = 0;
  marked = 0;
  /** The marks four at a time, for skipping the long runs that have none. */
  readonly #markWords: Int32Array;

  constructor(capacity: number) {
    this.bytes = new Uint8Array(capacity);
    this.#markWords = new Int32Array(Math.ceil(capacity / 4));
    this.marks = new Uint8Array(this.#markWords.buffer, 0, capacity);
    this.size = capacity;
  }

  get writePointer(): number {
    return this.at(this.count);
  }

  /** The place of the byte `index` places behind the oldest. */
  at(index: number): number {
    const place = this.readPointer + index;
    return place >= this.size ? place - this.size : place;
  }

  clear(): void {
    this.marks.fill(0);
    this.count = this.readPointer = this.lastReadFrame = this.lastWriteFrame = this.frames = this.marked = 0;
  }

  put(byte: number, mark: number): void {
    this.bytes[this.at(this.count++)] = byte;
    if (mark !== 0) this.markNewest(mark);
  }

  markNewest(mark: number): void {
    const place = this.at(this.count - 1);
    const old = this.marks[place];
    if (old === 0) this.marked++;
    if (mark & ~old & FifoMark.EndOfFrame) {
      this.frames++;
      this.lastWriteFrame = this.writePointer;
    }
    this.marks[place] = old | mark;
  }

  take(): number {
    const place = this.readPointer;
    this.readPointer = this.at(1);
    this.count--;
    if (this.marks[place] !== 0 && this.unmark(place)) this.lastReadFrame = this.readPointer;
    return this.bytes[place];
  }

  copyIn(from: Uint8Array, offset: number, length: number): void {
    const { bytes, size } = this;
    const place = this.writePointer;
    const first = Math.min(length, size - place);
    copyBytes(from, offset, bytes, place, first);
    if (first < length) copyBytes(from, offset + first, bytes, 0, length - first);
    this.count += length;
  }

  copyOut(into: Uint8Array, offset: number, length: number, skip: number): void {
    const { bytes, size } = this;
    const place = this.at(skip);
    const first = Math.min(length, size - place);
    copyBytes(bytes, place, into, offset, first);
    if (first < length) copyBytes(bytes, 0, into, offset + first, length - first);
  }

  dropOldest(length: number): void {
    while (length > 0) {
      const unmarked = this.runBefore(ANY_MARK, length);
      this.readPointer = this.at(unmarked);
      this.count -= unmarked;
      if (unmarked < length) this.take();
      length -= unmarked + 1;
    }
  }

  dropNewest(length: number): void {
    for (; length > 0; length--) {
      const place = this.at(--this.count);
      if (this.marks[place] !== 0) this.unmark(place);
    }
  }

  /** How many bytes come before the first that has one of `marks`, looking at no more than `limit`. */
  runBefore(marks: number, limit: number): number {
    if (this.marked === 0) return limit;
    const words = this.#markWords;
    for (let run = 0; run < limit;) {
      const start = this.at(run);
      const end = Math.min(this.size, start + limit - run);
      for (let place = start; place < end;) {
        if (words[place >> 2] === 0) place = (place | 3) + 1;
        else if ((this.marks[place] & marks) === 0) place++;
        else return run + place - start;
      }
      run += end - start;
    }
    return limit;
  }

  /** Sets both pointers, as firmware may. Marks that fall outside are forgotten. */
  point(readPointer: number, writePointer: number): void {
    this.readPointer = readPointer;
    this.count = (writePointer - readPointer + this.size) % this.size;
    for (let index = this.count; index < this.size; index++) {
      if (this.marks[this.at(index)] !== 0) this.unmark(this.at(index));
    }
  }

  /** Returns whether the byte ended a frame. */
  private unmark(place: number): boolean {
    const ends = this.marks[place] & FifoMark.EndOfFrame;
    this.marks[place] = 0;
    this.marked--;
    this.frames -= ends;
    return ends !== 0;
  }
}
