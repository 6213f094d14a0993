import { EthernetPort, MdioTarget, type LinkOptions } from '@coldsim/bus';
import { LinkOffer, linkOfferOf } from '@coldsim/bus/internal';
import { ms, type Duration } from '@coldsim/core';
import { checkDuration, checkInteger, declareOptions } from '@coldsim/core/internal';
import { injectable } from 'inversify';
import { EthernetDevice } from './ethernet-device.js';
import { PhyControl, PhyRegisters } from './phy-registers.js';

/** The options of an {@link EthernetPhy}. */
export interface EthernetPhyOptions extends Omit<LinkOptions, 'negotiate'> {
  /** On the management bus; 0 unless given. */
  readonly address?: number;
  /** Registers 2 and 3; the BCM5222's 0x00406322 unless given. */
  readonly id?: number;
  /** 1 ms unless given. A real PHY takes a second or two. */
  readonly negotiationTime?: Duration;
  /** Whether it gives the SQE heartbeat after each frame; false unless given. */
  readonly heartbeat?: boolean;
}

const BCM5222 = 0x00406322;
const AUXILIARY_STATUS = 0x18;

/**
 * A 10/100 PHY with the standard registers, and the BCM5222's register 0x18.
 *
 * @example
 * ```ts
 * const phy = board.add('phy', EthernetPhy, { address: 1 });
 * board.connect(board.blocks.fec0.mii, phy.mii);
 * board.connect(board.blocks.fec0.mdio, phy.mdio);
 * ```
 */
@injectable()
export class EthernetPhy extends EthernetDevice<EthernetPhyOptions> {
  /** Towards the MAC. */
  readonly mii: EthernetPort = new EthernetPort({
    onStart: () => this.fromMac(),
    onData: () => repeatData(this.mii, this.macFramesGoTo),
    onEnd: () => this.macDone(),
  });
  /** Towards the network. */
  readonly line: EthernetPort = new EthernetPort({
    onStart: () => this.fromLine(),
    onData: () => repeatData(this.line, this.state.miiCarries === 'line' ? this.mii : undefined),
    onEnd: () => this.lineDone(),
    onOffer: () => this.update(),
  });
  readonly mdio = new MdioTarget({
    address: this.options.address ?? 0,
    read: (register) => this.readRegister(register),
    write: (register, value) => this.writeRegister(register, value),
  });

  private readonly state = this.declareState({ miiCarries: 'nothing' as 'nothing' | 'line' | 'loop' | 'test' });
  private readonly standard: PhyRegisters = new PhyRegisters(this.macParts, this.line, {
    id: checkInteger('id', this.options.id ?? BCM5222, 0, 2 ** 32 - 1),
    abilities: linkOfferOf(this.options) & LinkOffer.AnyMode,
    negotiationTime: checkDuration('negotiationTime', this.options.negotiationTime ?? ms(1)),
    onChange: () => this.update(),
  });

  protected override onReset(): void {
    this.mii.cut();
    this.standard.reset();
  }

  /** Override it, and {@link writeRegister}, to add another maker's registers. */
  protected readRegister(register: number): number {
    if (register !== AUXILIARY_STATUS) return this.standard.read(register);
    const { control } = this.standard;
    const { mode } = this.mii;
    return (
      (control & PhyControl.Negotiate ? 8 : 0) |
      (control & PhyControl.Speed100 ? 4 : 0) |
      (mode?.speed === 100 ? 2 : 0) |
      (mode?.duplex === 'full' ? 1 : 0)
    );
  }

  protected writeRegister(register: number, value: number): void {
    this.standard.write(register, value);
  }

  private get isolated(): boolean {
    return (this.standard.control & (PhyControl.Isolate | PhyControl.PowerDown)) !== 0;
  }

  private get macFramesGoTo(): EthernetPort {
    return this.state.miiCarries === 'loop' ? this.mii : this.line;
  }

  /** The MAC gets its clock, and so its mode, from here even while the line is down. */
  private update(): void {
    const { standard, line, mii } = this;
    line.offer(standard.offer);
    standard.watchLink();
    const heartbeat = this.options.heartbeat ? LinkOffer.Heartbeat : 0;
    mii.offer((line.mode?.ability ?? standard.forcedAbility) | LinkOffer.Negotiates | heartbeat);
    if (line.mode === undefined) line.cut();
  }

  private fromMac(): void {
    const { control } = this.standard;
    const { byteTime, bytes, length } = this.mii.incoming;
    if (this.isolated) return;
    if (control & (PhyControl.CollisionTest | PhyControl.Loopback)) {
      const test = (control & PhyControl.CollisionTest) !== 0;
      this.state.miiCarries = test ? 'test' : 'loop';
      this.mii.start(byteTime, bytes, test ? 0 : length);
    } else if (this.line.mode !== undefined) {
      this.line.start(byteTime, bytes, length);
    }
  }

  private macDone(): void {
    const { length, ending } = this.mii.incoming;
    const { miiCarries } = this.state;
    if (miiCarries !== 'loop' && miiCarries !== 'test') return this.line.end(length, ending);
    this.state.miiCarries = 'nothing';
    this.mii.end(length, ending);
  }

  private fromLine(): void {
    if (this.isolated || this.line.mode === undefined || this.mii.sending) return;
    const { byteTime, bytes, length } = this.line.incoming;
    this.state.miiCarries = 'line';
    this.mii.start(byteTime, bytes, length);
  }

  private lineDone(): void {
    if (this.state.miiCarries !== 'line') return;
    const { length, ending } = this.line.incoming;
    this.state.miiCarries = 'nothing';
    this.mii.end(length, this.line.mode === undefined ? 'error' : ending);
  }
}

declareOptions(EthernetPhy, ['address', 'id', 'negotiationTime', 'heartbeat', 'speed', 'duplex']);

function repeatData({ incoming }: EthernetPort, to: EthernetPort | undefined): void {
  to?.announce(incoming.bytes, incoming.length);
}
