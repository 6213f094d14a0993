import { Component, ConfigurationError, formatDuration, hex, MHz, ms, Pin, seconds } from '@coldsim/core';
import { checkFrequency, suggest } from '@coldsim/core/internal';
import type { Duration, Frequency, Stop } from '@coldsim/core';
import { injectable } from 'inversify';
import { checkFloatIndex } from '../register-access.js';
import { BdmHostPort } from './bdm-port.js';
import { CONTROL_NUMBERS, FIRST_FLOAT_HALF, Opcode, Reply, SIZE_BITS, valueOf, wordsOf } from './bdm-protocol.js';
import { CSR, DEBUG_REGISTER_NUMBERS, type DebugRegister } from './registers.js';

/** The core's registers as BDM reaches them. */
export type BdmRegister = `${'D' | 'A'}${0 | 1 | 2 | 3 | 4 | 5 | 6 | 7}` | keyof typeof CONTROL_NUMBERS;

/** The options of a {@link BdmClient}. */
export interface BdmClientOptions {
  /** Of DSCLK; 10 MHz unless given. */
  readonly frequency?: Frequency;
}

/** A command got the reply for a bus error or an illegal command, or the chip did not answer in time. */
export class BdmError extends Error {
  override readonly name = 'BdmError';
}

const PACKET_BITS = 17;
/** How long a memory access, or a halt by BKPT, may take. */
const PATIENCE = ms(1);

/**
 * A debugger on the BDM port. Each call runs the simulation for as long as its packets take, so call it between runs
 * and not from a model.
 *
 * @example
 * ```ts
 * const machine = bare.extend((board) => board.bdm()).build();
 * const bdm = machine.get('bdm');
 * bdm.halt();
 * bdm.write(0x1000, bdm.readRegister('PC'));
 * bdm.go();
 * ```
 */
@injectable()
export class BdmClient extends Component<BdmClientOptions> {
  readonly bdm = new BdmHostPort({ required: true });
  /** Open drain, and active low. */
  readonly pins = { BKPT: new Pin(), RSTI: new Pin() };
  /** The latest reason, such as the guest's exit, for which the simulation asked to stop during a call. */
  lastStop: Stop | undefined = undefined;

  private readonly packetTime = packetTimeOf(this.options);

  /** Sends one 16-bit word, and gives the 17-bit packet that came back meanwhile. */
  exchange(word: number): number {
    checkValue('A packet', word, 2);
    this.wait(this.packetTime);
    return this.bdm.peer?.exchange(word) ?? Reply.Illegal;
  }

  /** Halts the core by BKPT, unless it is halted. */
  halt(): void {
    this.pins.BKPT.drive('low');
    try {
      this.waitForHalt(PATIENCE);
    } finally {
      this.pins.BKPT.drive('float');
    }
  }

  /** Resets the chip, and halts the core before it fetches the reset vectors. */
  reset(): void {
    this.pins.BKPT.drive('low');
    this.pins.RSTI.drive('low');
    this.wait(this.packetTime);
    this.pins.RSTI.drive('float');
    this.halt();
  }

  /** GO. The core runs once the simulation does. */
  go(): void {
    this.exchange(Opcode.GO);
  }

  /** Runs until the core has halted, and gives CSR. */
  waitForHalt(within: Duration): number {
    const { scheduler } = this.simulation;
    const deadline = scheduler.now() + within;
    // Reading CSR would clear its status, so ask for a register, which only a halted core gives.
    for (let pause = this.packetTime; this.transact([Opcode.RDREG], 2) === undefined; pause *= 1.25) {
      const left = deadline - scheduler.now();
      if (!(left > 0)) throw new BdmError(`The core has not halted within ${formatDuration(within)}.`);
      this.wait(Math.min(pause, left));
    }
    return this.readStatus();
  }

  /** Runs one instruction, by CSR[SSM]. */
  step(): void {
    const settings = this.readStatus() & CSR.WRITABLE;
    this.writeDebugRegister('CSR', settings | CSR.SSM);
    this.go();
    this.waitForHalt(PATIENCE);
    this.writeDebugRegister('CSR', settings);
  }

  /** RDMREG of CSR, which clears the cause of the halt, and BSTAT once the last level has been hit. */
  readStatus(): number {
    return this.command('RDMREG', [Opcode.RDMREG], 2);
  }

  /** WDMREG. */
  writeDebugRegister(name: DebugRegister, value: number): void {
    this.command('WDMREG', [Opcode.WDMREG + numberIn(DEBUG_REGISTER_NUMBERS, name), ...operand(name, value)]);
  }

  /** RDREG, RAREG or RCREG. The core must be halted. */
  readRegister(name: BdmRegister): number {
    return this.command(`Reading ${name}`, selecting(name, Opcode.RDREG, Opcode.RCREG), 2);
  }

  /** WDREG, WAREG or WCREG. The core must be halted. */
  writeRegister(name: BdmRegister, value: number): void {
    this.command(`Writing ${name}`, [...selecting(name, Opcode.WDREG, Opcode.WCREG), ...operand(name, value)]);
  }

  /** The 64 bits of FP0 to FP7. */
  readFloatRegister(index: number): bigint {
    const [high, low] = floatHalves(index).map((rc) => this.command(`Reading FP${index}`, [Opcode.RCREG, 0, rc], 2));
    return (BigInt(high) << 32n) | BigInt(low);
  }

  writeFloatRegister(index: number, bits: bigint): void {
    floatHalves(index).forEach((rc, half) => {
      const value = Number(BigInt.asUintN(32, half === 0 ? bits >> 32n : bits));
      this.command(`Writing FP${index}`, [Opcode.WCREG, 0, rc, ...wordsOf(value)]);
    });
  }

  /** READ. The address is aligned down to the size. */
  read(address: number, size: 1 | 2 | 4 = 4): number {
    return this.dump(address, 1, size)[0];
  }

  /** WRITE. */
  write(address: number, value: number, size: 1 | 2 | 4 = 4): void {
    this.fill(address, [value], size);
  }

  /** READ and then DUMP, for `count` values in a row. */
  dump(address: number, count: number, size: 1 | 2 | 4 = 4): number[] {
    const first = [Opcode.READ + sizeBits(size), ...operand('An address', address)];
    return Array.from({ length: count }, (_, index) => {
      const words = index === 0 ? first : [Opcode.DUMP + sizeBits(size)];
      return this.command(`The read at ${hex(address + index * size)}`, words, Math.ceil(size / 2));
    });
  }

  /** WRITE and then FILL. */
  fill(address: number, values: ArrayLike<number>, size: 1 | 2 | 4 = 4): void {
    const first = [Opcode.WRITE + sizeBits(size), ...operand('An address', address)];
    const operands = Array.from(values, (value) => operand('A value', value, size));
    operands.forEach((data, index) => {
      const words = index === 0 ? first : [Opcode.FILL + sizeBits(size)];
      this.command(`The write at ${hex(address + index * size)}`, [...words, ...data]);
    });
  }

  /** SYNC_PC: puts the PC on the trace port. */
  syncPc(): void {
    this.command('SYNC_PC', [Opcode.SYNC_PC]);
  }

  /** FORCE_TA: ends a bus cycle that nothing acknowledges, be it the core's or that of a memory command. */
  forceAcknowledge(): void {
    this.exchange(Opcode.FORCE_TA);
    // The longest reply that a freed command can have left.
    for (let packet = 0; packet < 2; packet++) this.exchange(Opcode.NOP);
  }

  private command(what: string, words: readonly number[], replyWords = 1): number {
    const value = this.transact(words, replyWords);
    if (value !== undefined) return value;
    const isForRegister = words[0] >= Opcode.WDREG;
    throw new BdmError(`${what} ended in a bus error${isForRegister ? ': the core must be halted' : ''}.`);
  }

  /** Sends a command and collects its reply. Undefined stands for a bus error. */
  private transact(words: readonly number[], replyWords: number): number | undefined {
    const { scheduler } = this.simulation;
    for (const word of words) this.exchange(word);
    const deadline = scheduler.now() + PATIENCE;
    let reply = this.exchange(Opcode.NOP);
    while (reply === Reply.NotReady && scheduler.now() < deadline) reply = this.exchange(Opcode.NOP);
    if (reply === Reply.NotReady) throw new BdmError('The bus hangs; forceAcknowledge() frees it.');
    if (reply === Reply.Illegal) throw new BdmError(`The command ${hex(words[0], 4)} is illegal.`);
    if (reply === Reply.BusError) return undefined;
    return replyWords === 1 ? reply : valueOf([reply, this.exchange(Opcode.NOP)]);
  }

  private wait(duration: Duration): void {
    const { simulation } = this;
    const end = simulation.scheduler.exactTime + BigInt(Math.round(duration));
    for (;;) {
      const stop = simulation.run(Number(end - simulation.scheduler.exactTime));
      if (stop.reason === 'time-limit') return;
      this.lastStop = stop;
    }
  }
}

function packetTimeOf({ frequency = MHz(10) }: BdmClientOptions): Duration {
  return Math.round(seconds(PACKET_BITS) / checkFrequency('frequency', frequency));
}

function checkValue(what: string, value: number, size: number): void {
  if (Number.isInteger(value) && value >= -(2 ** (8 * size - 1)) && value < 2 ** (8 * size)) return;
  throw new ConfigurationError(`${what} takes a ${8 * size}-bit number, not ${value}.`);
}

function operand(what: string, value: number, size: 1 | 2 | 4 = 4): number[] {
  checkValue(what, value, size);
  return wordsOf(value, size);
}

function sizeBits(size: 1 | 2 | 4): number {
  if (size in SIZE_BITS) return SIZE_BITS[size];
  throw new ConfigurationError(`A size is 1, 2 or 4 bytes, not ${size}.`);
}

function numberIn(numbers: Readonly<Record<string, number>>, name: string): number {
  if (Object.hasOwn(numbers, name)) return numbers[name];
  throw new ConfigurationError(`BDM reaches no register '${name}' this way. ${suggest(name, Object.keys(numbers))}`);
}

/** The words of a register command, up to its data. */
function selecting(name: string, general: number, control: number): number[] {
  if (/^[DA][0-7]$/.test(name)) return [general + (name[0] === 'A' ? 8 : 0) + Number(name[1])];
  return [control, 0, numberIn(CONTROL_NUMBERS, name)];
}

function floatHalves(index: number): number[] {
  return [0, 1].map((half) => FIRST_FLOAT_HALF + 2 * checkFloatIndex(index) + half);
}
