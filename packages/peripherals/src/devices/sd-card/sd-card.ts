import { SpiDevice, type SpiMode } from '@coldsim/bus';
import { ConfigurationError, formatSize, MHz, MiB, ms, us, type Duration } from '@coldsim/core';
import { checkDuration, declareOptions } from '@coldsim/core/internal';
import { injectable } from 'inversify';
import { filledMemory } from '../../common/options.js';
import {
  BLOCK_SIZE,
  blockCrc,
  cardIdentification,
  cardSpecificData,
  closingByte,
  CONFIGURATION,
  SIZE_UNIT,
} from './card-registers.js';

/** The options of an {@link SdCard}. */
export interface SdCardOptions {
  /** In bytes, a multiple of 512 KiB. Unless given, the least that holds `contents`, or 16 MiB without them. */
  readonly size?: number;
  /** Its first bytes, such as a disk image. The rest is 0. */
  readonly contents?: ArrayLike<number>;
  /** An SDHC card, which is addressed in blocks; true unless given. A standard card is addressed in bytes. */
  readonly highCapacity?: boolean;
  /** From the first ACMD41 until it is ready; 2 ms unless given. */
  readonly initTime?: Duration;
  /** Until a block can be read; 100 us unless given. */
  readonly readTime?: Duration;
  /** How long it is busy after a write or an erase; 500 us unless given. */
  readonly writeTime?: Duration;
}

/** The bits of the R1 response. */
const R1 = { Ready: 0, Idle: 0x01, Illegal: 0x04, BadCrc: 0x08, EraseSequence: 0x10, Address: 0x20, Parameter: 0x40 };
const Token = { Block: 0xfe, NextBlock: 0xfc, Stop: 0xfd, OutOfRange: 0x08 };
const DataResponse = { Accepted: 0xe5, BadCrc: 0xeb, WriteError: 0xed };

/** Added to the number of a command that follows CMD55. */
const APP = 100;
const APP_COMMANDS = [13, 22, 23, 41, 42, 51];
const WHILE_IDLE = [0, 1, 8, 55, 58, 59, APP + 41];
const COMMAND_LENGTH = 6;
const HOST_SUPPORTS_HIGH_CAPACITY = 1 << 30;
const IDLE_LINE = 0xff;
const BUSY_LINE = 0x00;

type Transfer = 'none' | 'read' | 'read-many' | 'write' | 'write-many';

/** A card that has just been given power. */
const POWERED_ON = {
  inSpiMode: false,
  stage: 'idle' as 'idle' | 'starting' | 'ready',
  knowsVoltage: false,
  checksCrc: false,
  appCommandNext: false,
  blockLength: BLOCK_SIZE,
  transfer: 'none' as Transfer,
  /** In bytes. */
  address: 0,
  blocksWritten: 0,
  eraseStart: -1,
  eraseEnd: -1,
  /** Whether the bytes coming in are a block of data, and not a command. */
  inBlock: false,
  received: 0,
  sent: 0,
};

/**
 * An SD memory card in SPI mode.
 *
 * @example
 * ```ts
 * board.spi.attach(5, board.add('card', SdCard, { contents: diskImage }));
 * ```
 */
@injectable()
export class SdCard extends SpiDevice<SdCardOptions> {
  protected override readonly modes: readonly SpiMode[] = [0, 3];
  protected override readonly maxFrequency = MHz(25);

  private readonly highCapacity = this.options.highCapacity ?? true;
  private readonly initTime = checkDuration('initTime', this.options.initTime ?? ms(2));
  private readonly readTime = checkDuration('readTime', this.options.readTime ?? us(100));
  private readonly writeTime = checkDuration('writeTime', this.options.writeTime ?? us(500));

  readonly memory = this.own('memory', filledMemory(sizeOf(this.options), 0, this.options.contents));
  /** The chip select has no part in this state: some drivers negate it after every byte, and real cards bear that. */
  private readonly state = this.declareState({
    ...POWERED_ON,
    incoming: new Uint8Array(BLOCK_SIZE + 2),
    outgoing: [] as number[],
  });
  private readonly starting = this.alarm('starting', () => undefined);
  private readonly fetching = this.alarm('fetching', () => undefined);
  private readonly programming = this.alarm('programming', () => undefined);

  /** Its bytes, for the host to read and change. */
  get contents(): Uint8Array {
    return this.memory.bytes;
  }

  /** Pulls the card out. It loses power, so firmware has to initialise it again. */
  override unplug(): void {
    super.unplug();
    this.restart();
  }

  protected onRead(): number {
    const { state } = this;
    if (state.outgoing.length === 0) {
      if (this.programming.armed) return BUSY_LINE;
      if ((state.transfer !== 'read' && state.transfer !== 'read-many') || this.fetching.armed) return IDLE_LINE;
      this.sendBlock();
    }
    const byte = state.outgoing[state.sent++];
    if (state.sent < state.outgoing.length) return byte;
    if (state.transfer === 'read-many') this.fetching.after(this.readTime);
    this.send([]);
    return byte;
  }

  protected onWrite(byte: number): void {
    const { state } = this;
    if (state.received === 0 && !state.inBlock && (byte & 0xc0) !== 0x40) return this.onToken(byte);
    state.incoming[state.received++] = byte;
    if (state.received < (state.inBlock ? state.incoming.length : COMMAND_LENGTH)) return;
    state.received = 0;
    if (state.inBlock) this.storeBlock();
    else this.onCommand();
  }

  private restart(): void {
    Object.assign(this.state, POWERED_ON, { outgoing: [] });
    for (const alarm of [this.starting, this.fetching, this.programming]) alarm.cancel();
  }

  private send(bytes: number[]): void {
    this.state.outgoing = bytes;
    this.state.sent = 0;
  }

  private onCommand(): void {
    const { state } = this;
    const { incoming } = state;
    const index = incoming[0] & 0x3f;
    const command = state.appCommandNext && APP_COMMANDS.includes(index) ? APP + index : index;
    const name = command === index ? `CMD${index}` : `ACMD${index}`;
    const argument = new DataView(incoming.buffer).getUint32(1);
    const mustCheck = state.checksCrc || !state.inSpiMode || command === 8;
    const badCrc = mustCheck && incoming[5] !== closingByte(incoming.subarray(0, 5));
    if (!state.inSpiMode && (command !== 0 || badCrc)) {
      const message = `${name} gets no answer: a card enters SPI mode only by CMD0 with the CRC byte 0x95`;
      return this.report({ code: 'sd-not-initialised', message });
    }
    if (this.programming.armed && command !== 0) {
      return this.report({
        code: 'sd-busy',
        message: `${name} is ignored while the card is busy; wait until it sends 0xFF`,
      });
    }
    state.appCommandNext = false;
    state.transfer = 'none';
    let response: number[];
    if (badCrc) response = [R1.BadCrc];
    else if (state.stage !== 'ready' && !WHILE_IDLE.includes(command)) response = [R1.Illegal];
    else response = this.execute(command, argument) ?? this.refuse(name);
    const [errors, ...rest] = response;
    this.send([IDLE_LINE, errors | (state.stage === 'ready' ? 0 : R1.Idle), ...rest]);
  }

  private refuse(name: string): number[] {
    this.report({ code: 'not-modelled', severity: 'info', message: `${name} is answered as an illegal command` });
    return [R1.Illegal];
  }

  /** The error bits of R1 and whatever follows it, or nothing for a command that the card does not know. */
  private execute(command: number, argument: number): number[] | undefined {
    const { state } = this;
    switch (command) {
      case 0: // GO_IDLE_STATE
        this.restart();
        state.inSpiMode = true;
        return [R1.Ready];
      case 1: // SEND_OP_COND
      case APP + 41:
        this.initialise(argument);
        return [R1.Ready];
      case 8: // SEND_IF_COND
        state.knowsVoltage = ((argument >> 8) & 0xf) === 1;
        return [R1.Ready, 0, 0, Number(state.knowsVoltage), argument & 0xff];
      case 9: // SEND_CSD
        return withData([R1.Ready], cardSpecificData(this.memory.size, this.highCapacity));
      case 10: // SEND_CID
        return withData([R1.Ready], cardIdentification());
      case 12: // STOP_TRANSMISSION
      case APP + 23: // SET_WR_BLK_ERASE_COUNT
      case APP + 42: // SET_CLR_CARD_DETECT
        return [R1.Ready];
      case 13: // SEND_STATUS
        return [R1.Ready, 0];
      case APP + 13: // SD_STATUS
        return withData([R1.Ready, 0], Array<number>(64).fill(0));
      case 16: // SET_BLOCKLEN
        if (argument < 1 || argument > BLOCK_SIZE) return [R1.Parameter];
        if (!this.highCapacity) state.blockLength = argument;
        return [R1.Ready];
      case 17: // READ_SINGLE_BLOCK
      case 18: // READ_MULTIPLE_BLOCK
        this.fetching.after(this.readTime);
        return [this.beginTransfer(command === 17 ? 'read' : 'read-many', argument)];
      case APP + 22: // SEND_NUM_WR_BLOCKS
        return withData(
          [R1.Ready],
          [24, 16, 8, 0].map((shift) => (state.blocksWritten >>> shift) & 0xff),
        );
      case 24: // WRITE_BLOCK
      case 25: // WRITE_MULTIPLE_BLOCK
        state.blocksWritten = 0;
        if (state.blockLength !== BLOCK_SIZE) return [R1.Parameter];
        return [this.beginTransfer(command === 24 ? 'write' : 'write-many', argument)];
      case 32: // ERASE_WR_BLK_START
      case 33: // ERASE_WR_BLK_END
        if (this.addressOf(argument) >= this.memory.size) return [R1.Parameter];
        state[command === 32 ? 'eraseStart' : 'eraseEnd'] = Math.floor(this.addressOf(argument) / BLOCK_SIZE);
        return [R1.Ready];
      case 38: // ERASE
        return [this.erase()];
      case APP + 51: // SEND_SCR
        return withData([R1.Ready], CONFIGURATION);
      case 55: // APP_CMD
        state.appCommandNext = true;
        return [R1.Ready];
      case 58: // READ_OCR: power-up status, capacity, and 2.7 to 3.6 V
        return [R1.Ready, state.stage !== 'ready' ? 0x00 : this.highCapacity ? 0xc0 : 0x80, 0xff, 0x80, 0x00];
      case 59: // CRC_ON_OFF
        state.checksCrc = (argument & 1) === 1;
        return [R1.Ready];
      default:
        return undefined;
    }
  }

  private initialise(argument: number): void {
    const { state } = this;
    if (state.stage === 'starting' && !this.starting.armed) state.stage = 'ready';
    if (state.stage !== 'idle') return;
    if (this.highCapacity && !(state.knowsVoltage && argument & HOST_SUPPORTS_HIGH_CAPACITY)) {
      const message =
        'an SDHC card stays idle without CMD8 and the HCS bit in ACMD41; an older driver needs highCapacity: false';
      return this.report({ code: 'sd-not-initialised', message });
    }
    state.stage = 'starting';
    this.starting.after(this.initTime);
  }

  private addressOf(argument: number): number {
    return this.highCapacity ? argument * BLOCK_SIZE : argument;
  }

  private beginTransfer(transfer: Transfer, argument: number): number {
    const address = this.addressOf(argument);
    if (address >= this.memory.size) return R1.Parameter;
    if ((address % BLOCK_SIZE) + this.state.blockLength > BLOCK_SIZE) return R1.Address;
    Object.assign(this.state, { transfer, address });
    return R1.Ready;
  }

  private sendBlock(): void {
    const { state } = this;
    const end = state.address + state.blockLength;
    const fits = end <= this.memory.size;
    this.send(fits ? withData([], this.contents.subarray(state.address, end)) : [Token.OutOfRange]);
    state.address = end;
    if (!fits || state.transfer === 'read') state.transfer = 'none';
  }

  private onToken(byte: number): void {
    const { state } = this;
    if (this.programming.armed) return;
    if (state.transfer === 'write') state.inBlock = byte === Token.Block;
    if (state.transfer !== 'write-many') return;
    state.inBlock = byte === Token.NextBlock;
    if (byte === Token.Stop) state.transfer = 'none';
  }

  private storeBlock(): void {
    const { state } = this;
    const data = state.incoming.subarray(0, BLOCK_SIZE);
    const crc = new DataView(state.incoming.buffer).getUint16(BLOCK_SIZE);
    state.inBlock = false;
    if (state.transfer === 'write') state.transfer = 'none';
    if (state.checksCrc && crc !== blockCrc(data)) return this.send([DataResponse.BadCrc]);
    if (state.address >= this.memory.size) return this.send([DataResponse.WriteError]);
    this.memory.write(state.address, data);
    state.address += BLOCK_SIZE;
    state.blocksWritten++;
    this.programming.after(this.writeTime);
    this.send([DataResponse.Accepted]);
  }

  private erase(): number {
    const { eraseStart, eraseEnd } = this.state;
    this.state.eraseStart = this.state.eraseEnd = -1;
    if (eraseStart < 0 || eraseEnd < eraseStart) return R1.EraseSequence;
    const [start, end] = [eraseStart * BLOCK_SIZE, (eraseEnd + 1) * BLOCK_SIZE];
    this.contents.fill(0, start, end);
    this.memory.written(start, end - start);
    this.programming.after(this.writeTime);
    return R1.Ready;
  }
}

declareOptions(SdCard, ['size', 'contents', 'highCapacity', 'initTime', 'readTime', 'writeTime']);

/** A response, followed by a block of data with its token and CRC. */
function withData(response: number[], data: Iterable<number>): number[] {
  const crc = blockCrc(data);
  return [...response, IDLE_LINE, Token.Block, ...data, crc >> 8, crc & 0xff];
}

function sizeOf({ size, contents, highCapacity = true }: SdCardOptions): number {
  const chosen = size ?? (contents?.length ? Math.ceil(contents.length / SIZE_UNIT) * SIZE_UNIT : MiB(16));
  const most = MiB(highCapacity ? 2048 : 1024);
  if (chosen > 0 && chosen <= most && chosen % SIZE_UNIT === 0) return chosen;
  throw new ConfigurationError(`size is a multiple of 512 KiB, up to ${formatSize(most)}, not ${chosen}`);
}
