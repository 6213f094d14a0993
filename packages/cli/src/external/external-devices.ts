import { I2cDevice, SpiDevice, type I2cDeviceOptions } from '@coldsim/bus';
import { BlockContext, type SignalOutput } from '@coldsim/core';
import { declareOptions } from '@coldsim/core/internal';
import { SerialTerminal, type SerialTerminalOptions } from '@coldsim/peripherals';
import { inject, injectable } from 'inversify';
import { EXTERNAL_OPTIONS } from './peer.js';
import { attachPeer } from './attach-peer.js';
import type { ExternalLines } from './lines.js';
import type { ExternalOptions } from './peer.js';
import { AccessStatus, Device, type Access } from './remote-port/packets.js';

/** The addresses of the selection device. */
const Selection = { begin: 0, end: 1 } as const;
const UNDRIVEN = 0xff;

/**
 * An I2C slave in another process. An error refuses an address or a byte, and the time that it takes stretches SCL.
 *
 * @example
 * ```ts
 * board.i2c.attach(board.add('sensor', ExternalI2cDevice, { address: 0x48, command: ['python3', 'sensor.py'] }));
 * ```
 */
@injectable()
export class ExternalI2cDevice extends I2cDevice<Required<I2cDeviceOptions> & ExternalOptions> {
  private readonly peer = attachPeer(this);
  /** Makes ports of the model's other lines. */
  protected readonly lines: ExternalLines = this.peer.lines;
  /** The model's line 0. */
  readonly irq: SignalOutput = this.lines.output(0);

  protected override onSelect(reading: boolean, address: number): boolean {
    return this.ask(Device.selection, Selection.begin, 2 * address + Number(reading)).status === AccessStatus.ok;
  }

  protected onWrite(byte: number, index: number): boolean {
    return this.ask(Device.bytes, index, byte).status === AccessStatus.ok;
  }

  protected onRead(index: number): number {
    return this.ask(Device.bytes, index).data[0] ?? UNDRIVEN;
  }

  protected override onDeselect(by: 'stop' | 'restart'): void {
    this.peer.access(Device.selection, Selection.end, 1, Uint8Array.of(Number(by === 'restart')));
  }

  private ask(device: number, address: number, byte?: number): Access {
    const [response, taken] = this.peer.access(
      device,
      address,
      1,
      byte === undefined ? undefined : Uint8Array.of(byte),
    );
    if (taken > 0) this.stretch(taken);
    return response;
  }
}

declareOptions(ExternalI2cDevice, ['address', ...EXTERNAL_OPTIONS]);

/**
 * An SPI slave in another process.
 *
 * @example
 * ```ts
 * board.spi.attach(0, board.add('adc', ExternalSpiDevice, { command: ['./adc'] }));
 * ```
 */
@injectable()
export class ExternalSpiDevice extends SpiDevice<ExternalOptions> {
  private readonly peer = attachPeer(this);
  /** Makes ports of the model's other lines. */
  protected readonly lines: ExternalLines = this.peer.lines;
  /** The model's line 0. */
  readonly irq: SignalOutput = this.lines.output(0);

  protected override onSelect(): void {
    this.peer.access(Device.selection, Selection.begin, 1, Uint8Array.of(0));
  }

  protected onRead(index: number): number {
    return this.peer.access(Device.bytes, index, 1)[0].data[0] ?? UNDRIVEN;
  }

  protected onWrite(byte: number, index: number): void {
    this.peer.access(Device.bytes, index, 1, Uint8Array.of(byte));
  }

  protected override onDeselect(): void {
    this.peer.access(Device.selection, Selection.end, 1, Uint8Array.of(0));
  }
}

declareOptions(ExternalSpiDevice, [...EXTERNAL_OPTIONS]);

/**
 * A device on a serial line, in another process. Characters cross at the line's rate, as with any terminal.
 *
 * @example
 * ```ts
 * board.connect(board.blocks.psc1.serial, board.add('modem', ExternalSerialDevice, { command: ['./modem'] }).serial);
 * ```
 */
@injectable()
export class ExternalSerialDevice extends SerialTerminal {
  declare readonly options: Readonly<SerialTerminalOptions & ExternalOptions>;

  private readonly peer = attachPeer(this, (bytes) => this.send(bytes));
  /** Makes ports of the model's other lines. */
  protected readonly lines: ExternalLines = this.peer.lines;
  /** The model's line 0. */
  readonly irq: SignalOutput = this.lines.output(0);

  constructor(@inject(BlockContext) context: BlockContext) {
    super(context);
    this.subscribe(this.received$, (byte) => this.peer.access(Device.bytes, 0, 1, Uint8Array.of(byte)));
  }
}

declareOptions(ExternalSerialDevice, ['format', 'lossless', 'flowControl', ...EXTERNAL_OPTIONS]);
