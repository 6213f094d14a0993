import { SpiDevice, type SpiMode } from '@coldsim/bus';
import { hex, KiB, MHz, MiB, ms, us, type Duration } from '@coldsim/core';
import { checkDuration, checkInteger, checkPowerOfTwo, declareOptions } from '@coldsim/core/internal';
import { injectable } from 'inversify';
import { filledMemory } from '../../common/options.js';

/** The options of a {@link SpiFlash}. */
export interface SpiFlashOptions {
  /** In bytes, from 64 KiB to 16 MiB; 2 MiB unless given. */
  readonly size?: number;
  /** Its three identification bytes as one number; those of Winbond's W25Q of that size unless given. */
  readonly jedecId?: number;
  /** Its first bytes. The rest is erased. */
  readonly contents?: ArrayLike<number>;
  /** To program a page or write the status; 0.7 ms unless given. */
  readonly programTime?: Duration;
  /** To erase a 4 KiB sector; 45 ms unless given. A block takes three times that, and the chip that for each block. */
  readonly eraseTime?: Duration;
}

const Command = {
  None: -1,
  WriteStatus: 0x01,
  Program: 0x02,
  Read: 0x03,
  WriteDisable: 0x04,
  ReadStatus: 0x05,
  WriteEnable: 0x06,
  FastRead: 0x0b,
  EraseSector: 0x20,
  ReadStatus2: 0x35,
  EraseHalfBlock: 0x52,
  EraseChipAlternative: 0x60,
  EnableReset: 0x66,
  ReadDeviceId: 0x90,
  Reset: 0x99,
  ReadJedecId: 0x9f,
  Wake: 0xab,
  PowerDown: 0xb9,
  EraseChip: 0xc7,
  EraseBlock: 0xd8,
} as const;
const COMMANDS: readonly number[] = Object.values(Command);

const BUSY = 0x01;
const WRITE_ENABLED = 0x02;
const PROTECT_BITS = 0x1c;
const STATUS_WRITABLE = 0x80 | PROTECT_BITS;

const PAGE = 256;
const SECTOR = KiB(4);
const BLOCK = KiB(64);
/** The command and its three address bytes. */
const HEADER = 4;
const IDLE_LINE = 0xff;

/**
 * A serial NOR flash with the command set that the 25-series parts share.
 *
 * @example
 * ```ts
 * board.spi.attach(0, board.add('flash', SpiFlash, { size: MiB(4) }));
 * ```
 */
@injectable()
export class SpiFlash extends SpiDevice<SpiFlashOptions> {
  protected override readonly modes: readonly SpiMode[] = [0, 3];
  protected override readonly maxFrequency = MHz(50);

  private readonly size = checkPowerOfTwo('size', this.options.size ?? MiB(2), BLOCK, MiB(16));
  private readonly jedecId = checkInteger(
    'jedecId',
    this.options.jedecId ?? 0xef4000 + Math.log2(this.size),
    0,
    0xffffff,
  );
  private readonly programTime = checkDuration('programTime', this.options.programTime ?? us(700));
  private readonly eraseTime = checkDuration('eraseTime', this.options.eraseTime ?? ms(45));

  readonly memory = this.own('memory', filledMemory(this.size, 0xff, this.options.contents));
  private readonly kept = this.declareState({ status: 0 }, { name: 'kept', survivesReset: true });
  private readonly state = this.declareState({
    command: Command.None as number,
    previous: Command.None as number,
    address: 0,
    newStatus: 0,
    page: new Uint8Array(PAGE),
    writeEnabled: false,
    poweredDown: false,
  });
  private readonly operation = this.alarm('operation', () => void (this.state.writeEnabled = false));

  /** Its bytes, for the host to read and change. */
  get contents(): Uint8Array {
    return this.memory.bytes;
  }

  /** Whether it is programming or erasing. */
  get busy(): boolean {
    return this.operation.armed;
  }

  protected override onSelect(): void {
    this.state.previous = this.state.command;
    this.state.command = Command.None;
  }

  protected onRead(index: number): number {
    const { command, address, writeEnabled } = this.state;
    const deviceId = (this.jedecId - 1) & 0xff;
    switch (command) {
      case Command.ReadStatus:
        return this.kept.status | (writeEnabled ? WRITE_ENABLED : 0) | (this.busy ? BUSY : 0);
      case Command.ReadStatus2:
        return 0;
      case Command.ReadJedecId:
        return index <= 3 ? (this.jedecId >> (24 - 8 * index)) & 0xff : 0;
      case Command.Read:
        return index < HEADER ? IDLE_LINE : this.contents[(address + index - HEADER) % this.size];
      case Command.FastRead:
        return index <= HEADER ? IDLE_LINE : this.contents[(address + index - HEADER - 1) % this.size];
      case Command.ReadDeviceId:
        return index < HEADER ? IDLE_LINE : (address + index) % 2 === 0 ? this.jedecId >> 16 : deviceId;
      case Command.Wake:
        return index < HEADER ? IDLE_LINE : deviceId;
      default:
        return IDLE_LINE;
    }
  }

  protected onWrite(byte: number, index: number): void {
    const { state } = this;
    if (index === 0) return this.beginCommand(byte);
    if (index === 1) state.newStatus = byte;
    if (index < HEADER) state.address = ((state.address << 8) | byte) % this.size;
    else if (state.command === Command.Program) state.page[(state.address + index - HEADER) % PAGE] = byte;
  }

  /** Commands that change something act now, and only if the chip select rises where they end. */
  protected override onDeselect(count: number, midByte: boolean): void {
    const { state } = this;
    const endsWell = (wellEnded: boolean): boolean => {
      if (wellEnded && !midByte) return true;
      return this.refuse('flash-bad-length', `is dropped: its chip select ended after ${count} whole bytes`);
    };
    switch (state.command) {
      case Command.WriteEnable:
      case Command.WriteDisable:
        if (endsWell(true)) state.writeEnabled = state.command === Command.WriteEnable;
        break;
      case Command.PowerDown:
      case Command.Wake:
        state.poweredDown = state.command === Command.PowerDown;
        break;
      case Command.Reset:
        if (state.previous === Command.EnableReset) state.writeEnabled = false;
        break;
      case Command.WriteStatus:
        if (endsWell(count > 1) && this.beginOperation(0, this.programTime))
          this.kept.status = state.newStatus & STATUS_WRITABLE;
        break;
      case Command.Program:
        if (endsWell(count > HEADER)) this.program(count - HEADER);
        break;
      case Command.EraseSector:
        if (endsWell(count === HEADER)) this.erase(SECTOR);
        break;
      case Command.EraseHalfBlock:
      case Command.EraseBlock:
        if (endsWell(count === HEADER)) this.erase(state.command === Command.EraseBlock ? BLOCK : BLOCK / 2);
        break;
      case Command.EraseChip:
      case Command.EraseChipAlternative:
        if (endsWell(count === 1)) this.erase(this.size);
        break;
      case Command.Read:
      case Command.FastRead:
        endsWell(count >= HEADER);
    }
  }

  private beginCommand(command: number): void {
    const { state } = this;
    state.command = command;
    state.address = 0;
    if (command === Command.Program) state.page.fill(0xff);
    if (!COMMANDS.includes(command)) {
      // Ones and zeros are what masters send when they mean nothing.
      if (command !== 0xff && command !== 0x00) this.refuse('not-modelled', 'is not modelled');
    } else if (state.poweredDown && command !== Command.Wake) {
      this.refuse('flash-powered-down', 'is ignored while the flash is powered down');
    } else if (this.busy && command !== Command.ReadStatus && command !== Command.ReadStatus2) {
      this.refuse('flash-busy', 'is ignored while the flash is busy; poll its status first');
    }
  }

  private refuse(code: string, problem: string): false {
    this.report({ code, message: `command ${hex(this.state.command, 2)} ${problem}` });
    this.state.command = Command.None;
    return false;
  }

  /** `end` is the end of the range that changes. Each step of the protect bits doubles what they cover at the top. */
  private beginOperation(end: number, duration: Duration): boolean {
    if (!this.state.writeEnabled)
      return this.refuse('flash-write-not-enabled', 'is ignored without a write enable (0x06) before it');
    const level = (this.kept.status & PROTECT_BITS) >> 2;
    const covered = level === 0 ? 0 : Math.min(this.size, Math.max(BLOCK, this.size / 64) << (level - 1));
    if (end > this.size - covered)
      return this.refuse('write-protected', 'is ignored, since the status register protects its address');
    this.operation.after(duration);
    return true;
  }

  private program(length: number): void {
    const { address, page } = this.state;
    const start = address - (address % PAGE);
    if (!this.beginOperation(start + PAGE, this.programTime)) return;
    if (address + length > start + PAGE) {
      this.report({
        code: 'page-wrap',
        message: "a write runs past the end of its page, and goes on at the page's start",
      });
    }
    const old = this.contents.subarray(start, start + PAGE);
    if (page.some((byte, offset) => byte !== 0xff && (byte & ~old[offset]) !== 0)) {
      this.report({ code: 'flash-not-erased', message: 'programming cannot turn a 0 into a 1; erase first' });
    }
    this.memory.write(
      start,
      page.map((byte, offset) => byte & old[offset]),
    );
  }

  private erase(length: number): void {
    const start = this.state.address - (this.state.address % length);
    const duration = length === SECTOR ? this.eraseTime : 3 * this.eraseTime * Math.ceil(length / BLOCK);
    if (!this.beginOperation(start + length, duration)) return;
    this.contents.fill(0xff, start, start + length);
    this.memory.written(start, length);
  }
}

declareOptions(SpiFlash, ['size', 'jedecId', 'contents', 'programTime', 'eraseTime']);
