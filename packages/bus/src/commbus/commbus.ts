import { Component, Socket, type PortOptions } from '@coldsim/core';
import { injectable } from 'inversify';
import { INITIATOR_NAMES, initiatorSource, type InitiatorName } from './initiators.js';
import { CommBusMaster, DmaRequestInput, type CommBusTarget } from './ports.js';

/** What the CommBus offers the DMA. Masks have bit n for initiator n. @internal */
export interface CommBusView {
  /** The initiators that are asserted. */
  readonly levels: number;
  /** The initiators whose sources depend on the very clock of each transfer: comm timers and external requests. */
  readonly paced: number;
  /** Sets the multiplexer from IMCR. */
  select(imcr: number): void;
  /** The data register at an offset from MBAR. */
  targetAt(offset: number): CommBusTarget | undefined;
  /** Says that the engine has worked for a paced initiator. */
  served(initiator: number, cycles: number): void;
}

/** What the DMA offers the CommBus. @internal */
export interface CommBusClient {
  levelsChanged(): void;
}

/** The DMA's end of the CommBus. @internal */
export class CommBusDmaPort extends Socket<'CommBus DMA', 'CommBus hub', CommBusClient, CommBusView> {
  constructor(client: CommBusClient, options?: PortOptions) {
    super('CommBus DMA', 'CommBus hub', client, options);
  }
}

/** Hears how long the DMA works for an initiator, as a comm timer must. @internal */
export interface ServiceMeter {
  served(cycles: number): void;
}

/** A comm timer's end of its {@link ServiceMeter}. @internal */
export class ServiceMeterInput extends Socket<'service input', 'service output', ServiceMeter, object> {
  constructor(meter: ServiceMeter) {
    super('service input', 'service output', meter);
  }
}

/**
 * The DMA's own path to the peripherals: their data registers, and their requests behind the initiator multiplexer.
 *
 * @example
 * ```ts
 * board.connect(adc.request, board.blocks.commbus.requests.user0);
 * board.connect(board.blocks.commbus.data, adc.data, { offset: 0xc000 });
 * ```
 */
@injectable()
export class CommBus extends Component {
  readonly data = new CommBusMaster();
  readonly requests = Object.fromEntries(
    INITIATOR_NAMES.map((name, source) => [name, new DmaRequestInput((asserted) => this.follow(source, asserted))]),
  ) as Readonly<Record<InitiatorName, DmaRequestInput>>;
  /** One for each comm timer. */
  readonly meters = Array.from(
    { length: 8 },
    () => new Socket<'service output', 'service input', object, ServiceMeter>('service output', 'service input', {}),
  );

  private readonly state = this.declareState({ imcr: 0 });
  /** For each source, the initiators that carry it now. */
  private readonly carriers = new Int32Array(INITIATOR_NAMES.length);
  private readonly meterOf: (CommBus['meters'][number] | undefined)[] = [];
  private readonly view = {
    levels: 1,
    paced: 0,
    select: (imcr: number): void => this.select(imcr),
    targetAt: (offset: number): CommBusTarget | undefined => this.data.targetAt(offset),
    served: (initiator: number, cycles: number): void => this.meterOf[initiator]?.peer?.served(cycles),
  };

  readonly dma = new Socket<'CommBus hub', 'CommBus DMA', CommBusView, CommBusClient>(
    'CommBus hub',
    'CommBus DMA',
    this.view,
  );

  protected override onReset(): void {
    this.select(0);
  }

  protected override onRestore(): void {
    this.route();
  }

  private select(imcr: number): void {
    this.state.imcr = imcr;
    this.route();
    this.dma.peer?.levelsChanged();
  }

  private route(): void {
    const { view, carriers } = this;
    carriers.fill(0);
    view.levels = 1;
    view.paced = 0;
    for (let initiator = 0; initiator < 32; initiator++) {
      const name = initiatorSource(initiator, this.state.imcr);
      this.meterOf[initiator] = name?.startsWith('timer') ? this.meters[Number(name.at(-1))] : undefined;
      if (name === undefined) continue;
      carriers[INITIATOR_NAMES.indexOf(name)] |= 1 << initiator;
      if (this.requests[name].asserted) view.levels |= 1 << initiator;
      if (/^(timer|dreq)/.test(name)) view.paced |= 1 << initiator;
    }
  }

  private follow(source: number, asserted: boolean): void {
    const carriers = this.carriers[source];
    if (carriers === 0) return;
    this.view.levels = asserted ? this.view.levels | carriers : this.view.levels & ~carriers;
    this.dma.peer?.levelsChanged();
  }
}
