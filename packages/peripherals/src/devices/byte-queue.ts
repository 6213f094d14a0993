import type { Saveable } from '@coldsim/core';

/** More than any receiver can hold unread. */
const HISTORY = 1024;

type SavedQueue = { bytes: Uint8Array; next: number };

/** Bytes to be sent, which remembers the last few that were, so that they can be sent again. */
export class ByteQueue implements Saveable<SavedQueue> {
  private bytes: Uint8Array = new Uint8Array(0);
  private next = 0;
  private end = 0;
  /** How many bytes before `next` can be taken back. */
  private history = 0;

  get length(): number {
    return this.end - this.next;
  }

  add(more: Uint8Array): void {
    if (this.end + more.length > this.bytes.length) {
      const kept = this.bytes.subarray(this.next - this.history, this.end);
      this.bytes = new Uint8Array(2 * kept.length + more.length);
      this.bytes.set(kept);
      [this.next, this.end] = [this.history, kept.length];
    }
    this.bytes.set(more, this.end);
    this.end += more.length;
  }

  take(): number {
    this.history = Math.min(this.history + 1, HISTORY);
    return this.bytes[this.next++];
  }

  takeBack(count: number): void {
    const moved = Math.min(count, this.history);
    this.next -= moved;
    this.history -= moved;
  }

  reset(): void {
    this.next = this.end = this.history = 0;
  }

  save(): SavedQueue {
    return { bytes: this.bytes.slice(this.next - this.history, this.end), next: this.history };
  }

  restore({ bytes, next }: SavedQueue): void {
    this.bytes = new Uint8Array(bytes);
    this.next = this.history = next;
    this.end = bytes.length;
  }
}
