import {
  Transaction,
  type AddressMap,
  type Alarm,
  type Command,
  type InitiatorPort,
  type NumberInput,
  type Simulation,
  type Status,
} from '@coldsim/core';
import { NO_CHANNEL, type SecHost } from './host.js';
import { CHANNELS } from './registers.js';

const LINE_SIZE = 32;
const MBAR_SIZE = 0x40000;
/** The longwords of a channel's turn, by CCCR[BURST_SIZE]. */
const BURST_LONGWORDS = [2, 8, 16, 24, 32, 40, 48, 56];

export interface MasterPorts {
  readonly master: InitiatorPort;
  readonly sram: AddressMap;
  readonly mbar: NumberInput;
}

/** A channel, as the controller sees it. */
export interface MasterClient {
  /** What it reads into and writes from. */
  readonly buffer: Uint8Array;
  /** Its transfer is over in `cycles` from now. */
  transferred(cycles: number): void;
  transferFailed(command: Command, address: number): void;
}

/** The controller's side of the buses: it moves the two channels' data in turns, one transaction at a time. */
export class BusMaster {
  private readonly state;
  private readonly transaction: Transaction;
  private readonly next: Alarm;

  constructor(
    private readonly host: SecHost,
    private readonly ports: MasterPorts,
    private readonly simulation: Simulation,
    private readonly clientOf: (channel: number) => MasterClient,
  ) {
    this.transaction = new Transaction(host.name);
    this.next = host.alarm('bus', () => this.run());
    this.state = host.state('master', {
      transfers: CHANNELS.map(() => ({ writes: false, address: 0, length: 0, moved: 0 })),
      /** The channel whose turn it is or last was, and the bytes left of that turn. */
      turn: 1,
      turnLeft: 0,
      /** A transaction is on the bus, for this channel unless that has been reset since. */
      outstanding: false,
      owner: NO_CHANNEL,
    });
  }

  /** The channel that is using the controller. */
  get current(): number {
    return this.state.outstanding || this.next.armed ? this.state.owner : NO_CHANNEL;
  }

  /** Moves `length` bytes, at least one, between an address and the start of the channel's buffer. */
  start(channel: number, command: Command, address: number, length: number): void {
    this.state.transfers[channel] = { writes: command === 'write', address, length, moved: 0 };
    if (!this.state.outstanding && !this.next.armed) this.next.afterCycles(0);
  }

  cancel(channel: number): void {
    this.state.transfers[channel].length = 0;
    if (this.state.owner === channel) this.state.owner = NO_CHANNEL;
  }

  /** Takes the result of a transaction that was answered `pending`. */
  complete(transaction: Transaction): void {
    if (!this.state.outstanding) return;
    this.finish(transaction, transaction.status);
    this.rest(transaction.delay);
  }

  private wants(channel: number): boolean {
    const { moved, length } = this.state.transfers[channel];
    return moved < length;
  }

  /** Issues a transaction; or in `fast` timing, where nothing contends, all those of a turn's transfer. */
  private run(): void {
    const { state, transaction } = this;
    if (state.turnLeft <= 0 || !this.wants(state.turn)) {
      if (this.wants(1 - state.turn)) state.turn = 1 - state.turn;
      if (!this.wants(state.turn)) return;
      state.turnLeft = this.burstSize(state.turn);
    }
    const channel = state.turn;
    let delay = 0;
    let status: Status;
    do {
      status = this.issue(channel, delay);
      if (status === 'pending') return;
      this.finish(transaction, status);
      delay = transaction.delay;
    } while (this.simulation.timing === 'fast' && status === 'ok' && this.wants(channel));
    this.rest(delay);
  }

  private burstSize(channel: number): number {
    return 4 * BURST_LONGWORDS[this.host.regs.CCCR[channel].BURST_SIZE];
  }

  private issue(channel: number, delay: number): Status {
    const { state, transaction } = this;
    const { master, sram, mbar } = this.ports;
    const transfer = state.transfers[channel];
    const address = (transfer.address + transfer.moved) >>> 0;
    const size = pieceAt(address, Math.min(transfer.length - transfer.moved, this.burstSize(channel)));
    const offset = address & (MBAR_SIZE - 1);
    const inSram = ((address ^ mbar.value) & -MBAR_SIZE) === 0 && sram.decode(offset) !== undefined;
    const seen = inSram ? offset : address;
    if (transfer.writes) transaction.write(seen, size, this.clientOf(channel).buffer.subarray(transfer.moved));
    else transaction.read(seen, size);
    transaction.delay = delay;
    state.outstanding = true;
    state.owner = channel;
    return (inSram ? sram : master).transport(transaction);
  }

  private finish({ command, size, data, delay }: Transaction, status: Status): void {
    const { state } = this;
    const channel = state.owner;
    state.outstanding = false;
    if (channel === NO_CHANNEL || status === 'retry') return;
    const transfer = state.transfers[channel];
    const client = this.clientOf(channel);
    if (status !== 'ok') return client.transferFailed(command, (transfer.address + transfer.moved) >>> 0);
    if (command === 'read') client.buffer.set(data.subarray(0, size), transfer.moved);
    transfer.moved += size;
    state.turnLeft -= size;
    if (transfer.moved === transfer.length) client.transferred(this.cyclesIn(delay));
  }

  private rest(delay: number): void {
    this.next.afterCycles(this.cyclesIn(delay));
  }

  private cyclesIn(delay: number): number {
    const { clock } = this.host;
    return Math.max(1, clock.cycleAfter(delay) - clock.cycles);
  }
}

/** The largest aligned transaction of up to `most` bytes: a line, or 8, 4, 2 or 1 bytes. */
function pieceAt(address: number, most: number): number {
  if (most >= LINE_SIZE && address % LINE_SIZE === 0) return LINE_SIZE;
  let size = 8;
  while (size > most || address % size !== 0) size >>= 1;
  return size;
}
