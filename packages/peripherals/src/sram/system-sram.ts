import {
  Component,
  defineRegisters,
  KiB,
  Memory,
  MemoryTarget,
  TargetPort,
  type Status,
  type Transaction,
} from '@coldsim/core';
import { injectable } from 'inversify';

const TRANSFER_COUNTS = {
  reset: 0x0f0f0f0f,
  fields: { BANK3_TC: [27, 24], BANK2_TC: [19, 16], BANK1_TC: [11, 8], BANK0_TC: [3, 0] },
} as const;

const REGISTERS = defineRegisters({
  SSCR: { offset: 0x00, fields: { INLV: 16 } },
  TCCR: { offset: 0x04, ...TRANSFER_COUNTS },
  TCCRDR: { offset: 0x08, ...TRANSFER_COUNTS },
  TCCRDW: { offset: 0x0c, ...TRANSFER_COUNTS },
  TCCRSEC: { offset: 0x10, ...TRANSFER_COUNTS },
});

const BANKS = 4;
const PORTS = ['xl', 'dmaRead', 'dmaWrite', 'sec'] as const;

/** A port of the system SRAM. */
export type SystemSramPort = (typeof PORTS)[number];

/** The 32 KiB system SRAM: four banks, each arbitrated among four ports (manual, chapter 16). */
@injectable()
export class SystemSram extends Component {
  readonly regs = this.registers(REGISTERS);
  /** The configuration registers. The memory is behind the other ports. */
  readonly bus = this.regs.bus;
  readonly memory = this.own('memory', new Memory(KiB(32)));
  readonly xl = this.port('xl');
  readonly dmaRead = this.port('dmaRead');
  readonly dmaWrite = this.port('dmaWrite');
  readonly sec = this.port('sec');

  private readonly limits = [this.regs.TCCR, this.regs.TCCRDR, this.regs.TCCRDW, this.regs.TCCRSEC];
  /** Each bank's `owner` has it without a break from cycle `since` until cycle `until`. */
  private readonly state = this.declareState({
    owner: new Uint8Array(BANKS),
    since: new Float64Array(BANKS),
    until: new Float64Array(BANKS),
    waits: new Float64Array(PORTS.length),
  });

  /** The clocks that each port has waited for a bank since reset. Only `timed` has any. */
  get waitCycles(): Record<SystemSramPort, number> {
    const [xl, dmaRead, dmaWrite, sec] = this.state.waits;
    return { xl, dmaRead, dmaWrite, sec };
  }

  private port(name: SystemSramPort): TargetPort {
    const plain = new MemoryTarget(this.memory);
    const port = PORTS.indexOf(name);
    return new TargetPort({
      transport: (transaction): Status => {
        this.addLatency(port, transaction);
        return plain.transport(transaction);
      },
      debug: (transaction) => plain.debug(transaction),
      direct: (address) => plain.direct(address),
      claims: (address) => plain.claims(address),
    });
  }

  /** Each longword takes a clock of its bank. */
  private addLatency(port: number, transaction: Transaction): void {
    const { address, size, delay } = transaction;
    const first = address >>> 2;
    const count = ((address + size - 1) >>> 2) - first + 1;
    let wait = 0;
    if (this.simulation.timing === 'timed') {
      const start = this.clock.cycleAfter(delay);
      const interleaved = this.regs.SSCR.INLV === 1;
      for (let done = 0; done < count; done++) {
        const bank = (interleaved ? first + done : (first + done) >>> 11) % BANKS;
        wait += this.occupy(bank, port, start + done + wait);
      }
      this.state.waits[port] += wait;
    }
    transaction.delay = this.clock.extend(delay, count + wait);
  }

  /** Takes one clock of a bank, at `cycle` or later, and returns the wait. */
  private occupy(bank: number, port: number, cycle: number): number {
    const { owner, since, until } = this.state;
    const busy = cycle < until[bank];
    let granted = cycle;
    if (busy && owner[bank] !== port) {
      const cap = 4 * ((this.limits[owner[bank]].value >>> (8 * bank)) & 15) || Infinity;
      granted = Math.max(cycle, Math.min(until[bank], since[bank] + cap));
    }
    if (owner[bank] !== port || cycle > until[bank]) since[bank] = granted;
    owner[bank] = port;
    // What is left of a burst that was cut short still has to be done, so it holds the bank for longer.
    until[bank] = Math.max(until[bank], granted) + 1;
    return granted - cycle;
  }
}
