import {
  EthernetMac,
  macAddress,
  PciCard,
  sealFrame,
  type MacParts,
  type PciTransfer,
  type SendResult,
} from '@coldsim/bus';
import { EthernetSize, LinkOffer } from '@coldsim/bus/internal';
import { ms, SeededRandom, type RegisterHooks, type RegisterWrite } from '@coldsim/core';
import { declareOptions } from '@coldsim/core/internal';
import { injectable } from 'inversify';
import { PhyRegister, PhyRegisters } from '../ethernet/phy-registers.js';
import { ReceiveStatus, receiveStatusOf } from './receive-filter.js';
import { REGISTERS, type Rtl8139Event, type Rtl8139Registers } from './registers.js';
import { stepEeprom } from './serial-eeprom.js';

/** The options of an {@link Rtl8139}. */
export interface Rtl8139Options {
  /** The station address in its EEPROM; 02:00:00:00:81:39 unless given. */
  readonly address?: string;
}

const [VENDOR, DEVICE] = [0x10ec, 0x8139];
const DESCRIPTORS = 4;
const HEADER = 4;
const FIFO_BYTES = 2048;
/** CAPR lags the driver's place in the ring by this much. */
const READ_LAG = 16;
const PROGRAMMING = 2;
const AUTO_LOAD = 1;
const LOOPBACK = 3;
const [LINK_OK, LINK_CHANGED] = [0x400, 0x800];

/**
 * A Realtek RTL8139C network card: four transmit descriptors and a receive ring, served as a PCI bus master.
 *
 * @example
 * ```ts
 * const card = board.pci(17, board.add('nic', Rtl8139));
 * board.connect(card.line, board.add('peer', EthernetEndpoint).line);
 * ```
 */
@injectable()
export class Rtl8139 extends PciCard<Rtl8139Options> {
  readonly regs: Rtl8139Registers = this.registers(REGISTERS, {
    TSD: { write: (access) => this.onDescriptorWrite(access) },
    CR: { peek: () => this.regs.CR.value | (this.unread === 0 ? 1 : 0), write: (access) => this.onCommand(access) },
    IMR: { write: () => this.updateInterrupt() },
    ISR: { write: () => this.updateInterrupt() },
    TCTR: { peek: () => (this.clock.cycles - this.state.timerZero) % 2 ** 32, write: () => this.restartTimer() },
    TIMERINT: { write: () => this.armTimer() },
    MPC: { write: () => void (this.regs.MPC.value = 0) },
    CR9346: { write: () => this.onEepromWrite() },
    MSR: { peek: () => this.regs.MSR.value | (this.line.mode === undefined ? 4 : this.line.mode.speed === 10 ? 8 : 0) },
    TSAD_SUMMARY: { peek: () => this.summary() },
    BMCR: this.phyHooks(PhyRegister.Control),
    BMSR: this.phyHooks(PhyRegister.Status),
    ANAR: this.phyHooks(PhyRegister.Advertisement),
    ANLPAR: this.phyHooks(PhyRegister.Partner),
    ANER: this.phyHooks(PhyRegister.Expansion),
    CSCR: { peek: () => this.linkStatus(), read: () => this.takeLinkStatus() },
  });
  protected readonly header = this.declareHeader({
    vendor: VENDOR,
    device: DEVICE,
    classCode: 0x020000,
    revision: 0x10,
    subsystem: DEVICE * 0x10000 + VENDOR,
    bars: [
      { space: 'io', size: 256, target: this.littleEndian(this.regs) },
      { space: 'memory', size: 256, target: this.littleEndian(this.regs) },
    ],
  });

  private readonly address = macAddress(this.options.address ?? '02:00:00:00:81:39');
  private readonly eepromWords = [
    ...[0x8129, VENDOR, DEVICE, VENDOR, DEVICE, 0x4020, 0],
    ...[0, 2, 4].map((index) => this.address[index] | (this.address[index + 1] << 8)),
  ];
  private readonly state = this.declareState({
    /** The descriptor to fetch next, and those on their way to the wire. */
    nextDescriptor: 0,
    fetching: false,
    sending: [] as number[],
    /** Where the next frame goes in the ring. CBR follows once a frame is in memory. */
    ringPlace: 0,
    storing: [] as { status: number; size: number; end: number }[],
    timerZero: 0,
    linkUp: false,
    linkChanged: false,
    eeprom: { clock: false, command: 0, bitsOut: 0, output: 0 },
  });
  private readonly parts: MacParts = {
    alarm: (name, action) => this.alarm(name, action),
    state: (name, initial) => this.declareState(initial, { name }),
    random: this.own('random', new SeededRandom(this.simulation.seed, this.name)),
  };
  private readonly mac: EthernetMac = new EthernetMac(this.parts, 'mac', {
    onFrame: ({ bytes, length }, intact) => {
      if (this.regs.TCR.LBK !== LOOPBACK) this.receive(bytes.subarray(0, length), intact);
    },
    onResult: (result) => this.finishSending(this.state.sending.shift() ?? 0, result),
    onLink: () => this.watchLink(),
  });
  private readonly phy: PhyRegisters = new PhyRegisters(this.parts, this.mac.port, {
    id: 0,
    abilities: LinkOffer.AnyMode,
    negotiationTime: ms(1),
    onChange: () => this.mac.offer(this.phy.offer),
  });
  private readonly timer = this.alarm('timer', () => {
    this.armTimer();
    this.raise('TIMEOUT');
  });

  /** Towards the network. */
  readonly line = this.mac.port;

  protected override onReset(): void {
    this.mac.reset(0);
    this.phy.reset();
    this.loadAddress();
    this.restartTimer();
  }

  protected override onTransfer({ tag, data, ending }: PciTransfer): void {
    if (ending !== 'ok') this.raise('SERR');
    if (tag === 'transmit') this.transmit(data, ending === 'ok');
    if (tag === 'receive') this.finishStoring();
  }

  private get ringSize(): number {
    return 8192 << this.regs.RCR.RBLEN;
  }

  private get unread(): number {
    return this.distanceFromReader(this.regs.CBR.value);
  }

  private distanceFromReader(place: number): number {
    return (place - this.regs.CAPR.value - READ_LAG) & (this.ringSize - 1);
  }

  private phyHooks(register: number): RegisterHooks {
    return {
      peek: () => this.phy.peek(register),
      read: () => this.phy.read(register),
      write: ({ written, mask }) => this.phy.write(register, (this.phy.peek(register) & ~mask) | written),
    };
  }

  private raise(event: Rtl8139Event): void {
    this.regs.ISR[event] = 1;
    this.updateInterrupt();
  }

  private updateInterrupt(): void {
    this.setInterrupt((this.regs.ISR.value & this.regs.IMR.value) !== 0);
  }

  private loadAddress(): void {
    this.regs.IDR.forEach((cell, index) => (cell.value = this.address[index]));
  }

  private onEepromWrite(): void {
    const { CR9346 } = this.regs;
    const { eeprom } = this.state;
    const selected = CR9346.EEM === PROGRAMMING && CR9346.EECS === 1;
    if (!stepEeprom(eeprom, this.eepromWords, selected, CR9346.EESK === 1, CR9346.EEDI)) {
      this.report({ code: 'not-modelled', register: 'CR9346', message: 'the EEPROM can only be read' });
    }
    CR9346.EEDO = eeprom.output;
    if (CR9346.EEM !== AUTO_LOAD) return;
    this.loadAddress();
    CR9346.EEM = 0;
  }

  private restartTimer(): void {
    this.state.timerZero = this.clock.cycles;
    this.armTimer();
  }

  private armTimer(): void {
    const { value } = this.regs.TIMERINT;
    if (value === 0) this.timer.cancel();
    else this.timer.afterCycles((value - (this.clock.cycles - this.state.timerZero)) >>> 0 || 2 ** 32);
  }

  private watchLink(): void {
    this.phy.watchLink();
    if (this.phy.linkUp === this.state.linkUp) return;
    this.state.linkUp = this.phy.linkUp;
    this.state.linkChanged = true;
    this.raise('LINKCHG');
  }

  private linkStatus(): number {
    return (this.state.linkUp ? LINK_OK : 0) | (this.state.linkChanged ? LINK_CHANGED : 0);
  }

  private takeLinkStatus(): number {
    const status = this.linkStatus();
    this.state.linkChanged = false;
    return status;
  }

  private onCommand({ written, previous }: RegisterWrite): void {
    const { CR, TSD, IMR, ISR } = this.regs;
    if (REGISTERS.field('CR', 'RST', written)) {
      CR.value = IMR.value = ISR.value = 0;
      for (const descriptor of TSD) descriptor.value = 0x2000;
      this.cancelTransfers();
      this.mac.reset(this.phy.offer);
      Object.assign(this.state, { nextDescriptor: 0, fetching: false, sending: [] });
      this.updateInterrupt();
    }
    // The driver recovers from a bad ring by turning the receiver off and on, and starts again from 0.
    if (!CR.RE && (REGISTERS.field('CR', 'RE', previous) || REGISTERS.field('CR', 'RST', written))) this.rewindRing();
    this.fetchNext();
  }

  private rewindRing(): void {
    this.cancelTransfers('receive');
    this.cancelTransfers('receive, first part');
    this.state.storing = [];
    this.state.ringPlace = this.regs.CBR.value = 0;
    this.regs.CAPR.value = 0x10000 - READ_LAG;
  }

  private onDescriptorWrite({ index }: RegisterWrite): void {
    const descriptor = this.regs.TSD[index];
    if (!descriptor.OWN) descriptor.value &= 0x003f1fff;
    this.fetchNext();
  }

  private summary(): number {
    return this.regs.TSD.reduce(
      (bits, { TOK, TABT, OWN }, index) => bits | (((TOK << 12) | (TABT << 4) | OWN) << index),
      0,
    );
  }

  private fetchNext(): void {
    const { state } = this;
    const { CR, TSD, TSAD } = this.regs;
    const { OWN, SIZE } = TSD[state.nextDescriptor];
    if (!CR.TE || OWN || state.fetching || state.sending.length >= DESCRIPTORS) return;
    state.fetching = true;
    this.readMemory(TSAD[state.nextDescriptor].value, Math.max(1, SIZE), 'transmit');
  }

  private transmit(frame: Uint8Array, fetched: boolean): void {
    const { state } = this;
    const { TSD, TCR } = this.regs;
    const index = state.nextDescriptor;
    TSD[index].OWN = 1;
    state.fetching = false;
    state.nextDescriptor = (index + 1) % DESCRIPTORS;
    const loops = TCR.LBK === LOOPBACK;
    if (fetched && !loops && this.line.mode !== undefined) {
      state.sending.push(index);
      this.mac.send(frame, TCR.CRC ? 'none' : 'good');
      return this.fetchNext();
    }
    if (fetched && loops) {
      const sealed = new Uint8Array(frame.length + EthernetSize.MinimumFrame);
      sealed.set(frame);
      this.receive(sealed.subarray(0, sealFrame(sealed, frame.length)), true);
    }
    TSD[index].CRS = fetched && !loops ? 1 : 0;
    this.finishSending(index, { outcome: fetched ? 'sent' : 'too-many-collisions', collisions: 0, deferred: false });
  }

  private finishSending(index: number, { outcome, collisions }: SendResult): void {
    const descriptor = this.regs.TSD[index];
    descriptor.NCC = Math.min(collisions, 15);
    descriptor.OWC = outcome === 'late-collision' ? 1 : 0;
    descriptor[outcome === 'sent' ? 'TOK' : 'TABT'] = 1;
    this.raise(outcome === 'sent' ? 'TOK' : 'TER');
    this.fetchNext();
  }

  private receive(frame: Uint8Array, intact: boolean): void {
    const { state, ringSize } = this;
    const { CR, RCR, RBSTART, MPC } = this.regs;
    const status = CR.RE ? receiveStatusOf(this.regs, frame, intact) : undefined;
    if (status === undefined) return;
    const size = (HEADER + frame.length + 3) & ~3;
    const inFifo = state.storing.reduce((sum, entry) => sum + entry.size, 0);
    const ringFull = this.distanceFromReader(state.ringPlace) + size >= ringSize;
    if (ringFull || inFifo > FIFO_BYTES) {
      MPC.value = (MPC.value + 1) & 0xffffff;
      return this.raise(ringFull ? 'RXOVW' : 'FOVW');
    }
    const entry = new Uint8Array(HEADER + frame.length);
    entry.set([status, status >> 8, frame.length, frame.length >> 8]);
    entry.set(frame, HEADER);
    const place = state.ringPlace % ringSize;
    // WRAP lets a frame run on past the end, except in the largest ring.
    const room = RCR.WRAP && ringSize < 0x10000 ? Infinity : ringSize - place;
    if (entry.length <= room) {
      this.writeMemory(RBSTART.value + place, entry, 'receive');
    } else {
      this.writeMemory(RBSTART.value + place, entry.subarray(0, room), 'receive, first part');
      this.writeMemory(RBSTART.value, entry.subarray(room), 'receive');
    }
    state.ringPlace = (place + size) % ringSize;
    state.storing.push({ status, size, end: state.ringPlace });
  }

  private finishStoring(): void {
    const stored = this.state.storing.shift();
    if (stored === undefined) return;
    this.regs.CBR.value = stored.end;
    this.raise(stored.status & ReceiveStatus.Ok ? 'ROK' : 'RER');
  }
}

declareOptions(Rtl8139, ['address']);
