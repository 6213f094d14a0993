import {
  Component,
  defineRegisters,
  formatDuration,
  hex,
  SignalInput,
  Transaction,
  type DirectRegion,
  type Duration,
  type Status,
} from '@coldsim/core';
import { checkChoice, declareOptions } from '@coldsim/core/internal';
import { injectable } from 'inversify';
import { ChipSelect, findHit, FLOATING, windowsOf, type ChipSelectWindow } from '../chip-select/chip-select.js';
import { XlSlavePort } from '../xl/slaves.js';
import { FlexBusDevicePort, type FlexBusTraits, type PortWidth } from './device-port.js';

const SELECT_COUNT = 6;

const REGISTERS = defineRegisters({
  CSAR: { offset: 0, count: SELECT_COUNT, stride: 12, fields: { BA: [31, 16] } },
  CSMR: { offset: 4, count: SELECT_COUNT, stride: 12, fields: { BAM: [31, 16], WP: 8, V: 0 } },
  CSCR: {
    offset: 8,
    count: SELECT_COUNT,
    stride: 12,
    fields: {
      SWS: [31, 26],
      SWSEN: 23,
      ASET: [21, 20],
      RDAH: [19, 18],
      WRAH: [17, 16],
      WS: [15, 10],
      AA: 8,
      PS: [7, 6],
      BEM: 5,
      BSTR: 4,
      BSTW: 3,
    },
  },
});

/** The longest setup, hold and wait. */
const BOOT_CSCR = 0x003f_fc00;
/** By CSCR[PS]. */
const PORT_WIDTHS: readonly PortWidth[] = [32, 8, 16, 16];
const LINE = 16;
/** The core's cache lines come as longwords. Only the DMA's, which are this long, make FlexBus line transfers. */
const DMA_LINE = 32;
const MOST_WAIT_STATES = 63;
const NO_TRAITS: FlexBusTraits = {};

/** The reset configuration pins that set up the boot chip select (manual, 2.2.6). */
export interface FlexBusOptions {
  /** PSCONFIG. Unless given, it suits the device on chip select 0, or is 16. */
  readonly bootWidth?: PortWidth;
  /** AACONFIG; true unless given. With false, the boot device must assert TA. */
  readonly bootAutoAcknowledge?: boolean;
  /** BECONFIG; false unless given. */
  readonly bootByteEnables?: boolean;
}

/** The FlexBus controller: six chip selects on the external bus (manual, chapter 17). Its clock is the bus's. */
@injectable()
export class FlexBus extends Component<FlexBusOptions> {
  readonly regs = this.registers(REGISTERS, {
    CSAR: { write: () => this.remap() },
    CSMR: { write: ({ index }) => this.onMaskWrite(index) },
    CSCR: { write: () => this.xl.revokeDirect() },
  });
  readonly bus = this.regs.bus;
  readonly xl = new XlSlavePort({
    transport: (transaction) => this.transport(transaction),
    debug: (transaction) => this.debug(transaction),
    direct: (address) => this.direct(address),
    claims: (address) => findHit(this.selects, address) !== undefined,
  });

  private readonly selects = Array.from(
    { length: SELECT_COUNT },
    (_, index) => new ChipSelect(index, () => this.xl.revokeDirect()),
  );
  /** Each device sees offsets from its chip select's base, in pieces no wider than the port. */
  readonly chipSelects = this.selects.map(({ port }) => port);
  /** Whether each chip select has its pin. */
  readonly pinsAssigned = this.selects.map(() => new SignalInput(() => this.xl.revokeDirect(), { idle: true }));

  private readonly bootWidth =
    this.options.bootWidth === undefined ? undefined : checkChoice('bootWidth', this.options.bootWidth, [8, 16, 32]);
  /** Until CSMR0[V] is first set, chip select 0 answers every address. */
  private readonly state = this.declareState({ booting: true });
  private readonly beat = new Transaction();
  /** The cycle that the access under way has reached. */
  private cycle = 0;
  /** @internal */
  protected readonly gating = this.subscribe(this.clock.changes$, () => this.xl.revokeDirect());

  /** The chip selects that are valid now. */
  get windows(): ChipSelectWindow[] {
    return windowsOf(this.selects);
  }

  /** What is known of the device on a chip select: the bytes that its address lines span, and its width. @internal */
  deviceOn(index: number): { readonly size?: number; readonly width?: PortWidth } {
    const select = this.selects[index];
    return { size: select.deviceMask < 0 ? undefined : select.deviceMask + 1, width: traitsOf(select).width };
  }

  protected override onReset(): void {
    const { bootAutoAcknowledge = true, bootByteEnables = false } = this.options;
    const [CSCR] = this.regs.CSCR;
    CSCR.value = BOOT_CSCR;
    CSCR.PS = PORT_WIDTHS.indexOf(this.bootWidth ?? traitsOf(this.selects[0]).width ?? 16);
    CSCR.AA = Number(bootAutoAcknowledge);
    CSCR.BEM = Number(bootByteEnables);
    this.remap();
  }

  protected override onRestore(): void {
    this.remap();
  }

  private onMaskWrite(index: number): void {
    if (index === 0 && this.regs.CSMR[0].V) this.state.booting = false;
    this.remap();
  }

  private remap(): void {
    const { booting } = this.state;
    for (const select of this.selects) {
      const [CSAR, CSMR] = [this.regs.CSAR[select.index], this.regs.CSMR[select.index]];
      if (booting) select.place(select.index === 0, 0, -1);
      else select.place(CSMR.V === 1, CSAR.value, CSMR.value | 0xffff);
    }
    this.xl.precedence = booting ? 'last' : 'normal';
    this.xl.revokeDirect();
  }

  /** Decodes an address, and reports what is wrong with the chip select's set-up. */
  private select(address: number): ChipSelect | undefined {
    const select = findHit(this.selects, address);
    if (select === undefined) return undefined;
    const { index } = select;
    const rival = findHit(this.selects, address, index + 1);
    if (rival !== undefined) {
      const message = `chip selects ${index} and ${rival.index} both answer at ${hex(address & ~0xffff)}, and ${index} is taken; move one in CSAR or shrink it in CSMR[BAM]`;
      this.report({ code: 'overlapping-windows', register: `CSAR${rival.index}`, message });
    }
    const { width } = traitsOf(select);
    const portWidth = PORT_WIDTHS[this.regs.CSCR[index].PS];
    if (width !== undefined && width !== portWidth) {
      const message = `the port is ${portWidth} bits wide and ${deviceName(select)} is ${width}, which garbles data on silicon; set PS to ${PORT_WIDTHS.indexOf(width)}`;
      this.report({ code: 'port-size-mismatch', register: `CSCR${index}`, message });
    }
    return select;
  }

  private transport(transaction: Transaction): Status {
    const { address, size, command } = transaction;
    const select = this.select(address);
    if (select === undefined) return 'unclaimed';
    if (!this.clock.running) {
      const message = `chip select ${select.index} is accessed while the FlexBus clock is stopped; set SPCR[FBEN] first`;
      this.report({ code: 'gated-block', message });
      return 'stalled';
    }
    if (command === 'write' && this.regs.CSMR[select.index].WP) {
      const message = `the write at ${hex(address)} is ignored, since the block is write-protected; clear WP first`;
      this.report({ code: 'write-protected', register: `CSMR${select.index}`, message });
      transaction.delay = this.clock.extend(transaction.delay, 4);
      return 'ok';
    }

    this.cycle = this.clock.cycleAfter(transaction.delay);
    let status: Status = 'ok';
    for (let done = 0; done < size && status === 'ok';) {
      let length = size >= DMA_LINE ? LINE : 4;
      while (length > size - done || ((address + done) & (length - 1)) !== 0) length = length === LINE ? 4 : length / 2;
      status = this.transfer(select, transaction, done, length);
      done += length;
    }
    transaction.delay = this.clock.untilCycle(this.cycle);
    return status;
  }

  /** One aligned byte, word, longword or line, in as many beats as the port needs (manual, 17.6.4 to 17.6.6). */
  private transfer(select: ChipSelect, whole: Transaction, from: number, length: number): Status {
    const CSCR = this.regs.CSCR[select.index];
    const writing = whole.command === 'write';
    const step = Math.min(length, PORT_WIDTHS[CSCR.PS] / 8);
    const bursting = length > step && (writing ? CSCR.BSTW : CSCR.BSTR) === 1;
    for (let done = 0; done < length; done += step) {
      const opens = done === 0 || !bursting;
      const closes = done + step === length || !bursting;
      if (opens) this.cycle += 1 + CSCR.ASET + (bursting && writing ? 1 : 0);
      const status = this.runBeat(select, whole, from + done, step, !opens && CSCR.SWSEN ? 'SWS' : 'WS');
      // Once part of it has been done, it cannot be repeated.
      if (status !== 'ok') return status === 'retry' && from + done > 0 ? 'error' : status;
      if (closes) this.cycle += 2 + (writing ? CSCR.WRAH : CSCR.RDAH);
    }
    return 'ok';
  }

  /** State S1, which repeats until the acknowledge. */
  private runBeat(select: ChipSelect, whole: Transaction, from: number, size: number, field: 'WS' | 'SWS'): Status {
    const { beat, clock } = this;
    const CSCR = this.regs.CSCR[select.index];
    const { accessTime = 0, acknowledges } = traitsOf(select);
    const start = clock.untilCycle(this.cycle);
    this.cut(whole, select, from, size).delay = start;
    const status = this.pinsAssigned[select.index].asserted ? select.port.transport(beat) : 'unclaimed';
    if (status === 'retry') return status;

    const answered = status === 'ok' || status === 'error';
    if (!CSCR.AA && (!answered || acknowledges === false)) return this.reportNoAcknowledge(select);
    const latency = answered ? Math.max(beat.delay - start, accessTime) : 0;
    const needed = latency === 0 ? 0 : clock.cycleAfter(start + latency) - this.cycle - 1;
    const programmed = CSCR[field];
    if (CSCR.AA && needed > programmed) this.reportTooFast(select, field, latency);
    this.cycle += 1 + (!CSCR.AA ? needed : acknowledges && answered ? Math.min(needed, programmed) : programmed);
    if (!answered) this.reportNoDevice(select);
    if (whole.command === 'read') {
      for (let index = 0; index < size; index++) whole.data[from + index] = answered ? beat.data[index] : FLOATING;
    }
    return answered ? status : 'ok';
  }

  /** Makes the beat that carries some bytes of a transaction. */
  private cut(whole: Transaction, select: ChipSelect, from: number, size: number): Transaction {
    const beat = this.beat.read(select.offsetOf(whole.address + from), size);
    beat.command = whole.command;
    beat.initiator = whole.initiator;
    beat.supervisor = whole.supervisor;
    beat.fetch = whole.fetch;
    beat.lock = whole.lock;
    if (whole.command === 'write')
      for (let index = 0; index < size; index++) beat.data[index] = whole.data[from + index];
    return beat;
  }

  private debug(transaction: Transaction): Status {
    return findHit(this.selects, transaction.address)?.forward(transaction, true) ?? 'unclaimed';
  }

  private direct(address: number): DirectRegion | undefined {
    const select = findHit(this.selects, address);
    if (select === undefined || !this.clock.running || !this.pinsAssigned[select.index].asserted) return undefined;
    const CSCR = this.regs.CSCR[select.index];
    const { accessTime = 0, acknowledges } = traitsOf(select);
    const region = !CSCR.AA && acknowledges === false ? undefined : select.direct(address, this.selects);
    if (region === undefined) return undefined;
    // No cycle will be run, so this is the only chance to find fault with the set-up.
    this.select(address);
    if (CSCR.AA && this.clock.cyclesIn(accessTime) > CSCR.WS + 1) this.reportTooFast(select, 'WS', accessTime);
    return this.regs.CSMR[select.index].WP ? { ...region, writable: false } : region;
  }

  private reportTooFast(select: ChipSelect, field: 'WS' | 'SWS', latency: Duration): void {
    const allowed = this.clock.durationOf(this.regs.CSCR[select.index][field] + 1);
    const needed = this.clock.cyclesIn(latency) - 1;
    const cure = needed > MOST_WAIT_STATES ? 'clear AA and let it assert TA' : `set ${field} to ${needed} or more`;
    const message = `${deviceName(select)} needs ${formatDuration(latency)} and the chip select gives it ${formatDuration(allowed)}; ${cure}`;
    this.report({ code: 'chip-select-too-fast', register: `CSCR${select.index}`, message });
  }

  private reportNoAcknowledge(select: ChipSelect): Status {
    const message = `chip select ${select.index} waits for TA, which nothing asserts; set AA and the wait states`;
    this.report({ code: 'no-acknowledge', severity: 'error', register: `CSCR${select.index}`, message });
    return 'stalled';
  }

  private reportNoDevice({ index }: ChipSelect): void {
    if (this.pinsAssigned[index].asserted) {
      const message = `no device answers on chip select ${index}, so reads float high and writes are lost; check the address, or fit one with board.flexbus(${index}, ...)`;
      this.report({ code: 'empty-chip-select', register: `CSAR${index}`, message });
    } else {
      const message = `the pin FBCS${index} is a GPIO, so the device is not selected; set PAR_FBCS[PAR_CS${index}]`;
      this.report({ code: 'pins-not-assigned', register: `CSAR${index}`, message });
    }
  }
}

declareOptions(FlexBus, ['bootWidth', 'bootAutoAcknowledge', 'bootByteEnables']);

function traitsOf({ port }: ChipSelect): FlexBusTraits {
  const device: unknown = port.links[0];
  return device instanceof FlexBusDevicePort ? device.traits : NO_TRAITS;
}

function deviceName({ port }: ChipSelect): string {
  return port.links[0].name.split('.')[0];
}
