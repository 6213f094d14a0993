import { Transaction, type Saveable, type SavedTransaction } from '@coldsim/core';

export const MASTER_COUNT = 8;

/** The master number under which a port arbitrates. */
export function masterOf(port: number): number {
  return port & 7;
}

/** A transaction that waits for the address bus. */
export class Request {
  /** The bus's own copy. */
  readonly transaction = new Transaction();
  /** The master's number, plus {@link MASTER_COUNT} if it came through the sharing port. */
  port = 0;
  /** The cycle at which the master issued it. */
  issued = 0;
  /** The cycle from which the request line is asserted: later than `issued` after a retry. */
  asserted = 0;
  next: Request | undefined = undefined;
}

type SavedRequest = { port: number; issued: number; asserted: number; transaction: SavedTransaction };

/** Each master's waiting requests, oldest first. Requests are recycled, so a busy bus allocates nothing. */
export class RequestQueues implements Saveable<SavedRequest[]> {
  /** A bit for each master that has a request. */
  waiting = 0;
  readonly heads = new Array<Request | undefined>(MASTER_COUNT).fill(undefined);

  private readonly tails = new Array<Request | undefined>(MASTER_COUNT).fill(undefined);
  private spare: Request | undefined = undefined;

  add(port: number, source: Transaction, issued: number, asserted: number): void {
    const request = this.spare ?? new Request();
    this.spare = request.next;
    request.next = undefined;
    request.port = port;
    request.issued = issued;
    request.asserted = asserted;
    request.transaction.copyFrom(source);

    const master = masterOf(port);
    const tail = this.tails[master];
    if (tail === undefined) this.heads[master] = request;
    else tail.next = request;
    this.tails[master] = request;
    this.waiting |= 1 << master;
  }

  /** Takes a master's oldest request off its queue. */
  remove(master: number, request: Request): void {
    this.heads[master] = request.next;
    if (request.next !== undefined) return;
    this.tails[master] = undefined;
    this.waiting &= ~(1 << master);
  }

  recycle(request: Request): void {
    request.next = this.spare;
    this.spare = request;
  }

  reset(): void {
    this.heads.fill(undefined);
    this.tails.fill(undefined);
    this.waiting = 0;
  }

  save(): SavedRequest[] {
    const saved: SavedRequest[] = [];
    for (const head of this.heads) {
      for (let request = head; request !== undefined; request = request.next) {
        const { port, issued, asserted, transaction } = request;
        saved.push({ port, issued, asserted, transaction: saveTransaction(transaction) });
      }
    }
    return saved;
  }

  restore(saved: SavedRequest[]): void {
    this.reset();
    const source = new Transaction();
    for (const { port, issued, asserted, transaction } of saved) {
      source.restore(transaction);
      this.add(port, source, issued, asserted);
    }
  }
}

/** Leaves out what a read's buffer happens to hold, which is not simulated state. */
export function saveTransaction(transaction: Transaction): SavedTransaction {
  const saved = transaction.save();
  if (saved.command === 'read') saved.data.fill(0);
  return saved;
}
