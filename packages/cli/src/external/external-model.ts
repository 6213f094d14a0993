import {
  Component,
  ConfigurationError,
  TargetPort,
  type Duration,
  type InitiatorPort,
  type RegisterMap,
  type Registers,
  type RegisterSpecs,
  type SignalOutput,
  type Status,
  type Transaction,
} from '@coldsim/core';
import { declareOptions } from '@coldsim/core/internal';
import { injectable } from 'inversify';
import { EXTERNAL_OPTIONS } from './peer.js';
import { attachPeer } from './attach-peer.js';
import type { ExternalLines } from './lines.js';
import type { ExternalOptions } from './peer.js';
import { Device } from './remote-port/packets.js';
import { dataOf, takeResponse } from './remote-port/transfer.js';

/** The options of an {@link ExternalModel}. */
export interface ExternalModelOptions extends ExternalOptions {
  /** What each access takes. Unless given, it is what the peer adds to the time in its response. */
  readonly latency?: Duration;
}

/**
 * A bus target or master in another process, which speaks remote-port. Extend it for more ports.
 *
 * @example
 * ```ts
 * class Fifo extends ExternalModel {
 *   readonly dreq = this.lines.outputPin(1);
 * }
 *
 * board.flexbus(1, board.add('fifo', Fifo, { command: ['./fifo'] }));
 * ```
 */
@injectable()
export class ExternalModel extends Component<ExternalModelOptions> {
  private readonly peer = attachPeer(this);
  /** Makes ports of the model's other lines. */
  protected readonly lines: ExternalLines = this.peer.lines;
  private readonly latency = checkedLatency(this.options);

  /** The model's device 0. A debugger cannot look at it, since any access may have side effects. */
  readonly bus: TargetPort = this.target(Device.bus);
  /** Carries the model's own accesses. */
  readonly master: InitiatorPort = this.peer.master.port;
  /** The model's line 0. */
  readonly irq: SignalOutput = this.lines.output(0);

  /** Makes a port of another of the model's bus targets, by its remote-port device number. */
  protected target(device: number): TargetPort {
    return new TargetPort({ transport: (transaction) => this.transport(device, transaction) });
  }

  /** Names the model's registers, so that a bench's `regs` reach them. They cannot be peeked at. */
  protected remoteRegisters<Specs extends RegisterSpecs>(map: RegisterMap<Specs>): Registers<Specs> {
    const registers = this.registers(map);
    registers.bus.intercept(() => this.bus);
    return registers;
  }

  private transport(device: number, transaction: Transaction): Status {
    const { address, size, delay } = transaction;
    const [response, latency] = this.peer.access(device, address, size, dataOf(transaction), delay);
    transaction.delay += this.latency ?? latency;
    return takeResponse(transaction, response);
  }
}

declareOptions(ExternalModel, ['latency', ...EXTERNAL_OPTIONS]);

function checkedLatency({ latency }: ExternalModelOptions): Duration | undefined {
  if (latency === undefined || (latency >= 0 && latency < Infinity)) return latency;
  throw new ConfigurationError(`latency is a duration, such as ns(60), not ${latency}`);
}
