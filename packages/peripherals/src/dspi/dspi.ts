import { CommBusTarget, DmaRequestOutput, SpiPort, type SpiFrame } from '@coldsim/bus';
import { SpiShiftRegister } from '@coldsim/bus/internal';
import { Component, Pin, SignalInput, SignalOutput, type RegisterWrite } from '@coldsim/core';
import { injectable } from 'inversify';
import { recordOf } from '../common/record-of.js';
import { attributesOf, inWireOrder, type Attributes } from './attributes.js';
import { FIFO_DEPTH, REGISTERS } from './registers.js';

const CHIP_SELECTS = ['CS0', 'CS2', 'CS3', 'CS5'] as const;
/** Where each is in DTFR, and its idle level in DMCR. */
const SELECT_BITS = { CS0: 1 << 16, CS2: 1 << 18, CS3: 1 << 19, CS5: 1 << 21 };
const LINES = ['SCK', 'SOUT', 'SIN', ...CHIP_SELECTS] as const;
type Line = (typeof LINES)[number];
const REQUESTS = ['TCF', 'EOQF', 'TFUF', 'TFFF', 'RFOF', 'RFDF', 'RFOF_TFUF'] as const;

const CONT = 1 << 31;
const EOQ = 1 << 27;
const CTCNT = 1 << 26;
const SHORTEST_FRAME = 4;

/** The DSPI: a queued SPI master, or a slave (manual, chapter 27). */
@injectable()
export class Dspi extends Component {
  readonly regs = this.registers(REGISTERS, {
    DMCR: { write: (access) => this.onConfigurationWrite(access) },
    DSR: { write: () => this.update() },
    DIRSR: { write: () => this.update() },
    DTFR: { write: () => this.push() },
    DRFR: { peek: () => this.oldestReceived(), read: () => this.pop() },
  });
  readonly bus = this.regs.bus;
  /** By the flag of DSR that raises each. */
  readonly irqs: Readonly<Record<(typeof REQUESTS)[number], SignalOutput>> = recordOf(
    REQUESTS,
    () => new SignalOutput(),
  );
  readonly spi: SpiPort = new SpiPort({
    begin: () => void (this.isSelectedSlave && this.slaveShifter.prime()),
    exchange: (frame) => this.exchangeAsSlave(frame),
  });
  /** A master drives them. A slave is selected by a low level on CS0. */
  readonly chipSelects: Readonly<Record<(typeof CHIP_SELECTS)[number], Pin>> = recordOf(
    CHIP_SELECTS,
    (name) => new Pin(name === 'CS0' ? () => this.onSlaveSelect() : undefined),
  );
  /** Whether each line has a pad. */
  readonly pinsAssigned: Readonly<Record<Line, SignalInput>> = recordOf(
    LINES,
    () => new SignalInput(undefined, { idle: true }),
  );
  /** With DMCR[FRZ], either of these two stops it. */
  readonly coreHalted = new SignalInput(() => this.update());
  readonly breakpoint = new SignalInput(() => this.update());

  readonly rxRequest = new DmaRequestOutput();
  readonly txRequest = new DmaRequestOutput();
  /** DRFR on the CommBus. A narrow read gets the low bytes. */
  readonly rxData = new CommBusTarget({ read: (word) => void (word.data = this.pop() << (32 - 8 * word.size)) });
  /** DTFR on the CommBus. A narrow write sets the low bytes, and repeats the last command. */
  readonly txData = new CommBusTarget({ write: ({ data, size }) => this.pushLowBytes(data, size) });

  private readonly state = this.declareState({
    /** A master's frame is shifted, then its selects lag, then there is a gap. */
    phase: 'idle' as 'idle' | 'shift' | 'lag' | 'gap',
    /** The entry of the master's present or last frame. */
    entry: 0,
    attributes: attributesOf(this.regs.DCTAR[0], false),
    /** The chip selects that are asserted, as in DTFR. */
    asserted: 0,
    strobe: false,
    /** A frame that waits in the shift register for room in the receive FIFO. */
    waiting: undefined as number | undefined,
  });
  private readonly phaseEnd = this.alarm('phaseEnd', () => this.endPhase());
  private readonly slaveShifter = this.own(
    'slaveShifter',
    new SpiShiftRegister({
      width: () => this.regs.DCTAR[0].TRSZ + 1,
      load: () => this.loadAsSlave(),
      store: (word) => this.completeFrame(word),
    }),
  );

  protected override onReset(): void {
    this.driveChipSelects();
    this.update();
  }

  private get mayRun(): boolean {
    const { DMCR, DSR } = this.regs;
    return !DMCR.HALT && !DSR.EOQF && !(DMCR.FRZ && (this.coreHalted.asserted || this.breakpoint.asserted));
  }

  private get isSelectedSlave(): boolean {
    return !this.regs.DMCR.MSTR && !this.chipSelects.CS0.high && (this.mayRun || this.slaveShifter.midWord);
  }

  private get transmitFull(): boolean {
    return this.regs.DSR.TXCTR >= (this.regs.DMCR.DTXF ? 1 : FIFO_DEPTH);
  }

  private get receiveFull(): boolean {
    return this.regs.DSR.RXCTR >= (this.regs.DMCR.DRXF ? 1 : FIFO_DEPTH);
  }

  private onConfigurationWrite({ written, previous }: RegisterWrite): void {
    const { DMCR, DSR } = this.regs;
    if (REGISTERS.field('DMCR', 'CTXF', written)) DSR.TXCTR = DSR.TXPTR = 0;
    if (REGISTERS.field('DMCR', 'CRXF', written)) {
      DSR.RXCTR = DSR.RXPTR = 0;
      this.state.waiting = undefined;
    }
    if (DMCR.MSTR !== REGISTERS.field('DMCR', 'MSTR', previous)) {
      Object.assign(this.state, { phase: 'idle', asserted: 0, strobe: false });
      this.phaseEnd.cancel();
      this.slaveShifter.reset();
    }
    this.driveChipSelects();
    this.update();
  }

  private pushLowBytes(data: number, size: number): void {
    const { DTFR } = this.regs;
    const kept = size === 4 ? 0 : DTFR.value & (-1 << (8 * size));
    DTFR.value = (kept | (data >>> (32 - 8 * size))) >>> 0;
    this.push();
  }

  private push(): void {
    const { DSR, DTFR, DTFDR } = this.regs;
    if (this.transmitFull) {
      const message = 'written while the transmit FIFO is full, so the entry is lost; wait for TFFF';
      return this.report({ code: 'fifo-overflow', register: 'DTFR', message });
    }
    DTFDR[(DSR.TXPTR + DSR.TXCTR++) % FIFO_DEPTH].value = DTFR.value;
    this.update();
  }

  private takeEntry(): number {
    const { DSR, DTFDR } = this.regs;
    const { value } = DTFDR[DSR.TXPTR];
    DSR.TXPTR = (DSR.TXPTR + 1) % FIFO_DEPTH;
    DSR.TXCTR--;
    return value;
  }

  private oldestReceived(): number {
    return this.regs.DRFDR[this.regs.DSR.RXPTR].value;
  }

  private pop(): number {
    const { DSR } = this.regs;
    const data = this.oldestReceived();
    if (DSR.RXCTR === 0) {
      const message = 'read while the receive FIFO is empty, which gives stale data';
      this.report({ code: 'fifo-underflow', severity: 'info', register: 'DRFR', message });
      return data;
    }
    DSR.RXPTR = (DSR.RXPTR + 1) % FIFO_DEPTH;
    DSR.RXCTR--;
    this.update();
    return data;
  }

  /** Moves a received frame on from the shift register, if there is room. */
  private storeWaiting(): void {
    const { DSR, DRFDR } = this.regs;
    if (this.state.waiting === undefined || this.receiveFull) return;
    DRFDR[(DSR.RXPTR + DSR.RXCTR++) % FIFO_DEPTH].value = this.state.waiting;
    this.state.waiting = undefined;
  }

  private completeFrame(fromWire: number): void {
    const { DMCR, DSR, DTCR } = this.regs;
    const { state } = this;
    const overflow = state.waiting !== undefined;
    if (overflow && !DSR.RFOF) {
      // Firmware that only transmits overflows on purpose.
      this.report({ code: 'overrun', severity: 'info', message: 'a frame is lost, since the receive FIFO is full' });
    }
    if (overflow) DSR.RFOF = 1;
    if (!overflow || DMCR.ROOE) state.waiting = inWireOrder(fromWire, state.attributes);
    this.storeWaiting();
    DTCR.SPI_TCNT++;
    DSR.TCF = 1;
  }

  private beginFrame(): void {
    const { DMCR, DTCR, DCTAR } = this.regs;
    const { state } = this;
    const entry = this.takeEntry();
    const attributes = attributesOf(DCTAR[(entry >>> 28) & 7], DMCR.CSCK === 1);
    this.checkFrame(entry, attributes);
    if (entry & CTCNT) DTCR.value = 0;
    state.phase = 'shift';
    state.entry = entry;
    state.attributes = attributes;
    state.asserted = entry & 0x00ff0000;
    state.strobe = true;
    this.phaseEnd.afterCycles(attributes.lead + attributes.bits * attributes.period);
    this.driveChipSelects();
    if (this.hasPin('SCK')) this.spi.begin();
  }

  private checkFrame(entry: number, { bits, mode }: Attributes): void {
    if (bits < SHORTEST_FRAME) {
      this.report({ code: 'reserved-value', register: 'DCTAR', message: `a frame has 4 to 16 bits, not ${bits}` });
    }
    if (this.regs.DMCR.CSCK && mode % 2 === 0) {
      this.report({ code: 'reserved-value', register: 'DMCR', message: 'a continuous clock needs CPHA = 1' });
    }
    for (const name of CHIP_SELECTS) {
      if (!(entry & SELECT_BITS[name]) || !this.hasPin(name) || this.regs.DMCR.value & SELECT_BITS[name]) continue;
      const message = `${name} idles low and is asserted high; most devices need its CSIS bit set`;
      this.report({ code: 'chip-select-active-high', severity: 'info', register: 'DMCR', message });
    }
  }

  private endPhase(): void {
    const { state } = this;
    const { entry, attributes } = state;
    if (state.phase === 'shift') {
      state.phase = 'lag';
      this.phaseEnd.afterCycles(attributes.lag);
      this.completeFrame(this.exchangeAsMaster(entry, attributes));
      if (entry & EOQ) this.regs.DSR.EOQF = 1;
    } else if (state.phase === 'lag' && !(entry & CONT)) {
      state.phase = 'gap';
      state.asserted = 0;
      state.strobe = false;
      this.phaseEnd.afterCycles(attributes.gap);
      this.driveChipSelects();
    } else {
      state.phase = 'idle';
    }
    this.update();
  }

  /** A board may well leave one of the data lines without a pad, so that is only noted. */
  private exchangeAsMaster(entry: number, attributes: Attributes): number {
    const { bits, mode, period } = attributes;
    const ones = (1 << bits) - 1;
    if (!this.pinsAssigned.SCK.asserted) return ones;
    const data = this.hasPin('SOUT', 'info') ? inWireOrder(entry, attributes) : ones;
    const reply = this.spi.exchange({ data, bits, mode, frequency: this.clock.frequency / period });
    return this.hasPin('SIN', 'info') ? reply : ones;
  }

  private onSlaveSelect(): void {
    if (this.regs.DMCR.MSTR) return;
    this.slaveShifter.reset();
    this.update();
  }

  private loadAsSlave(): number {
    const { DSR, DCTAR } = this.regs;
    const attributes = (this.state.attributes = { ...attributesOf(DCTAR[0], false), leastFirst: false });
    let data = 0;
    if (DSR.TXCTR > 0) data = inWireOrder(this.takeEntry(), attributes);
    else DSR.TFUF = 1;
    this.update();
    return data;
  }

  private exchangeAsSlave(frame: SpiFrame): number | undefined {
    if (!this.regs.DMCR.MSTR && this.mayRun) this.hasPin('CS0');
    if (!this.isSelectedSlave || !this.hasPin('SCK')) return undefined;
    const reply = this.slaveShifter.shift(this.hasPin('SIN', 'info') ? frame : { ...frame, data: -1 });
    const { mode } = this.state.attributes;
    if (frame.mode !== mode) {
      this.report({
        code: 'spi-wrong-mode',
        message: `is clocked in SPI mode ${frame.mode}, and set for mode ${mode}`,
      });
    }
    this.update();
    return this.hasPin('SOUT', 'info') ? reply : undefined;
  }

  private hasPin(line: Line, severity: 'info' | 'warning' = 'warning'): boolean {
    if (this.pinsAssigned[line].asserted) return true;
    this.report({
      code: 'pins-not-assigned',
      severity,
      message: `${line} is used but has no pin; assign it in PAR_DSPI`,
    });
    return false;
  }

  /** The strobe is asserted after the selects change and negated before, so that a decoder sees no glitch. */
  private driveChipSelects(): void {
    const { DMCR } = this.regs;
    const { asserted, strobe } = this.state;
    const hasStrobe = DMCR.MSTR === 1 && DMCR.PCSSE === 1;
    if (hasStrobe && !strobe) this.chipSelects.CS5.drive('high');
    for (const name of CHIP_SELECTS) {
      if (name === 'CS5' && hasStrobe) continue;
      this.chipSelects[name].drive(!DMCR.MSTR ? 'float' : (DMCR.value ^ asserted) & SELECT_BITS[name] ? 'high' : 'low');
    }
    if (hasStrobe && strobe) this.chipSelects.CS5.drive('low');
  }

  /** Starts a frame if one is due, and derives the status and the requests. */
  private update(): void {
    const { DMCR, DSR, DIRSR } = this.regs;
    const { irqs, mayRun } = this;
    this.storeWaiting();
    if (DMCR.MSTR && mayRun && this.state.phase === 'idle' && DSR.TXCTR > 0) this.beginFrame();
    DSR.TXRXS = Number(mayRun || this.state.phase === 'shift' || this.slaveShifter.midWord);
    DSR.TFFF = Number(!this.transmitFull);
    DSR.RFDF = Number(DSR.RXCTR > 0);

    const fill = DSR.TFFF & DIRSR.TFFFE;
    const drain = DSR.RFDF & DIRSR.RFDFE;
    irqs.TCF.set((DSR.TCF & DIRSR.TCFE) === 1);
    irqs.EOQF.set((DSR.EOQF & DIRSR.EOQFE) === 1);
    irqs.TFUF.set((DSR.TFUF & DIRSR.TFUFE) === 1);
    irqs.RFOF.set((DSR.RFOF & DIRSR.RFOFE) === 1);
    irqs.RFOF_TFUF.set(irqs.RFOF.asserted || irqs.TFUF.asserted);
    irqs.TFFF.set((fill & ~DIRSR.TFFFS) === 1);
    irqs.RFDF.set((drain & ~DIRSR.RFDFS) === 1);
    this.txRequest.set((fill & DIRSR.TFFFS) === 1);
    this.rxRequest.set((drain & DIRSR.RFDFS) === 1);
  }
}
