import type { Fifo } from '@coldsim/bus';
import type { PartHost } from '../common/part-host.js';
import { FIFO_SIZE } from './registers.js';

/** The bits of SR that travel through the receive FIFO with each byte. */
export class ReceiveFlags {
  /** `head` is the read pointer when last seen. `accumulated` ORs the flags of all bytes that have been there. */
  private readonly state: { flags: Uint16Array; flagged: number; head: number; accumulated: number };

  constructor(
    private readonly fifo: Fifo,
    host: PartHost,
  ) {
    this.state = host.state('flags', { flags: new Uint16Array(FIFO_SIZE), flagged: 0, head: 0, accumulated: 0 });
  }

  /** The flags of the byte that will be read next. */
  get next(): number {
    return this.state.flagged === 0 ? 0 : this.state.flags[this.state.head];
  }

  get accumulated(): number {
    return this.state.accumulated | this.next;
  }

  /** Stores a byte, for which there must be room. */
  push(byte: number, flags: number): void {
    if (flags !== 0) {
      const { read, write } = this.fifo.pointers;
      this.state.flags[write] = flags;
      this.state.flagged++;
      this.state.head = read;
    }
    this.fifo.push(byte);
  }

  /** Catches up with the bytes that have been read. */
  follow(): void {
    const { state, fifo } = this;
    if (state.flagged === 0) return;
    const { read } = fifo.pointers;
    while (state.flagged > 0 && (state.head !== read || fifo.empty)) {
      state.accumulated |= this.dropNext();
      state.head = (state.head + 1) % FIFO_SIZE;
    }
  }

  /** Clears the sum, and the flags of the next byte. */
  clearErrors(): void {
    this.state.accumulated = 0;
    this.dropNext();
  }

  clear(): void {
    this.state.flags.fill(0);
    this.state.flagged = this.state.head = this.state.accumulated = 0;
  }

  private dropNext(): number {
    const { state, next } = this;
    if (next === 0) return 0;
    state.flags[state.head] = 0;
    state.flagged--;
    return next;
  }
}
