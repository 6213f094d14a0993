import { I2cDevice } from '@coldsim/bus';
import { ConfigurationError, Pin } from '@coldsim/core';
import { declareOptions } from '@coldsim/core/internal';
import { injectable } from 'inversify';
import { advance, dateOf, registersFor, TIME_REGISTERS, TimeRegister } from './calendar.js';

/** The options of a {@link Ds1307}. */
export interface Ds1307Options {
  /** 0x68 unless given. */
  readonly address?: number;
  /** What it shows at power-on, such as `'2024-02-29T12:00:00'`, taken as UTC; the start of 2000 unless given. */
  readonly date?: string | Date;
}

const SIZE = 64;
const CONTROL = 7;
/** The bits that exist in the time and control registers. */
const WRITABLE = [0xff, 0x7f, 0x7f, 0x07, 0x3f, 0x1f, 0xff, 0x93];
const CLOCK_HALT = 0x80;
const OUT = 0x80;
const SQWE = 0x10;
const RATE_SELECT = 0x03;
const SQUARE_WAVE_HERTZ = [1n, 4096n, 8192n, 32768n];
const SECOND = 10n ** 12n;

/**
 * A DS1307 real-time clock with its 56 bytes of RAM. It runs on simulated time, and never looks at the host's.
 *
 * @example
 * ```ts
 * board.i2c.attach(board.add('rtc', Ds1307, { date: '2024-02-29T23:59:00' }));
 * ```
 */
@injectable()
export class Ds1307 extends I2cDevice<Ds1307Options> {
  /** SQW/OUT, which is open drain. */
  readonly output = new Pin();

  private readonly state = this.declareState(
    {
      registers: initialRegisters(this.options.date ?? '2000-01-01'),
      /** When the second began that the time registers hold. Being brought up to date only on access, they cannot tear. */
      secondStart: this.simulation.scheduler.exactTime,
      pointer: 0,
    },
    { survivesReset: true },
  );
  private readonly edge = this.alarm('edge', () => this.driveOutput());

  /** What it shows now. */
  get date(): Date {
    const time = this.state.registers.slice(0, TIME_REGISTERS);
    advance(time, this.secondsBehind);
    return dateOf(time);
  }

  /** The battery-backed RAM, for the host to read and change. */
  get ram(): Uint8Array {
    return this.state.registers.subarray(CONTROL + 1);
  }

  override get addresses(): readonly number[] {
    return [this.options.address ?? 0x68];
  }

  protected override onReset(): void {
    this.driveOutput();
  }

  protected override onSelect(): void {
    this.catchUp();
  }

  protected onWrite(byte: number, index: number): void {
    const { state } = this;
    if (index === 0) return void (state.pointer = byte % SIZE);
    this.catchUp();
    const place = this.nextPlace();
    state.registers[place] = byte & (WRITABLE[place] ?? 0xff);
    if (place === TimeRegister.Seconds) state.secondStart = this.simulation.scheduler.exactTime;
    this.driveOutput();
  }

  protected onRead(): number {
    return this.state.registers[this.nextPlace()];
  }

  private get halted(): boolean {
    return (this.state.registers[TimeRegister.Seconds] & CLOCK_HALT) !== 0;
  }

  private get secondsBehind(): number {
    return this.halted ? 0 : Number((this.simulation.scheduler.exactTime - this.state.secondStart) / SECOND);
  }

  private nextPlace(): number {
    const { pointer } = this.state;
    this.state.pointer = (pointer + 1) % SIZE;
    return pointer;
  }

  private catchUp(): void {
    const seconds = this.secondsBehind;
    advance(this.state.registers, seconds);
    this.state.secondStart += BigInt(seconds) * SECOND;
  }

  /** The wave falls as a second begins. It costs events only on a pin that is connected. */
  private driveOutput(): void {
    const control = this.state.registers[CONTROL];
    this.edge.cancel();
    if (!(control & SQWE)) return this.output.drive(control & OUT ? 'float' : 'low');
    if (this.halted || !this.output.connected) return;
    const edgesPerSecond = 2n * SQUARE_WAVE_HERTZ[control & RATE_SELECT];
    const elapsed = this.simulation.scheduler.exactTime - this.state.secondStart;
    const edges = (elapsed * edgesPerSecond) / SECOND;
    this.edge.after(Number(((edges + 1n) * SECOND + edgesPerSecond - 1n) / edgesPerSecond - elapsed));
    this.output.drive(edges % 2n === 0n ? 'low' : 'float');
  }
}

declareOptions(Ds1307, ['address', 'date']);

function initialRegisters(given: string | Date): Uint8Array {
  const date = given instanceof Date ? given : parseDate(given);
  const year = date.getUTCFullYear();
  if (!(year >= 2000 && year <= 2099)) {
    throw new ConfigurationError(`date is one from 2000 to 2099, such as '2024-02-29T12:00:00', not '${given}'`);
  }
  const registers = new Uint8Array(SIZE);
  registers.set([...registersFor(date), RATE_SELECT]);
  return registers;
}

/** JavaScript alone would read a time without a zone as the host's local time, and let February have a 30th. */
function parseDate(text: string): Date {
  const [, day, time = '00:00', zone = 'Z'] =
    /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:\d\d)?)?$/.exec(text) ?? [];
  const exists = day !== undefined && new Date(day).getUTCDate() === Number(day.slice(-2));
  return new Date(exists ? `${day}T${time}${zone}` : NaN);
}
