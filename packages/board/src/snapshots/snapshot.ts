import { ConfigurationError, type GroupState, type System, type SystemState } from '@coldsim/core';
import { messageOf, printable } from '@coldsim/core/internal';
import { ColdFireV4e } from '@coldsim/cpu';
import { SymbolTable, type Image, type ImageSymbol } from '../loaders/index.js';
import { Machine } from '../machine.js';
import type { Network } from '../network/network.js';
import { readContainer, writeContainer, type Inflater } from './container.js';
import { blocksAddedSince, describeBoard, differences, isSetting, type BoardDescription } from './description.js';

/** The name under which a machine that is on its own is saved. */
const LONE = '';
const MOST_DIFFERENCES_SHOWN = 6;

/** An image without its data, which is in the memories. The symbols are JSON, and are read when first needed. */
type SavedImage = Pick<Image, 'name' | 'format' | 'entry'> & { readonly symbols: Uint8Array };

interface Content {
  readonly boards: Readonly<Record<string, BoardDescription & { readonly images: readonly SavedImage[] }>>;
  readonly states: GroupState;
  readonly labels: Readonly<Record<string, string | undefined>>;
}

/**
 * The whole state of a machine or a network, with the firmware's symbols. It holds data only: the board itself is
 * built from its definition, as ever.
 *
 * @example
 * ```ts
 * writeFileSync('booted.snap', Snapshot.of(machine).toBytes());
 * const later = Snapshot.fromBytes(readFileSync('booted.snap')).restoreInto(myBoard.build());
 * ```
 */
export class Snapshot {
  private constructor(
    private readonly content: Content,
    private readonly name: string,
  ) {}

  /**
   * Takes a snapshot between runs. `labels` are any text to keep with it.
   *
   * @throws ConfigurationError naming whatever has state that cannot be saved.
   */
  static of(simulation: Machine | Network, labels: Readonly<Record<string, string>> = {}): Snapshot {
    const stray = Object.keys(labels).find((key) => typeof labels[key] !== 'string');
    if (stray !== undefined) throw new ConfigurationError(printable(`The snapshot's label '${stray}' must be text.`));
    const machines = machinesOf(simulation);
    machines.forEach(([, machine]) => refuseOpenFiles(machine));
    const boards = machines.map(([name, machine]) => [
      name,
      { ...describeBoard(machine), images: machine.images.map(saveImage) },
    ]);
    const content = { boards: Object.fromEntries(boards) as Content['boards'], states: save(simulation) };
    return new Snapshot({ ...content, labels: { ...labels } }, 'The snapshot');
  }

  /**
   * Reads a snapshot file. `name` is what messages call it.
   *
   * @throws ConfigurationError with the cause if it is damaged or of a later format.
   */
  static fromBytes(bytes: Uint8Array, name = 'The snapshot'): Snapshot {
    return Snapshot.read(bytes, name);
  }

  /** The same, for a host that has a faster way to decompress. @internal */
  static read(bytes: Uint8Array, name: string, inflate?: Inflater): Snapshot {
    const content = readContainer(bytes, name, inflate);
    if (isContent(content)) return new Snapshot(content, name);
    throw new ConfigurationError(printable(`${name} is damaged: it does not hold a board's state.`));
  }

  /** The text that was given to {@link Snapshot.of}. */
  get labels(): Readonly<Record<string, string | undefined>> {
    return this.content.labels;
  }

  /** What the board was built with. A network's snapshot has none. */
  get board(): Pick<BoardDescription, 'name' | 'chip' | 'clkin' | 'seed'> | undefined {
    return Object.hasOwn(this.content.boards, LONE) ? this.content.boards[LONE] : undefined;
  }

  /** The file: compressed, with a format version and a checksum. */
  toBytes(): Uint8Array {
    return writeContainer(this.content);
  }

  /**
   * Puts a machine or network, built as the saved one was, in the saved state, and gives it back.
   *
   * @throws ConfigurationError with the differences if it is another board. Nothing is changed then.
   */
  restoreInto<Simulation extends Machine | Network>(simulation: Simulation): Simulation {
    const machines = machinesOf(simulation);
    this.checkFit(machines);
    const before = save(simulation);
    try {
      restore(simulation, this.statesFor(machines, before));
    } catch (error) {
      restore(simulation, before);
      throw new ConfigurationError(printable(`${this.name} does not fit the board: ${messageOf(error)}`));
    }
    for (const [name, machine] of machines) {
      machine.adoptImages(this.content.boards[name].images.map(restoreImage));
    }
    return simulation;
  }

  /** The saved states, with the blocks that the chip has gained since as after a reset, on the clocks that they have now. */
  private statesFor(machines: readonly [string, Machine][], present: GroupState): GroupState {
    const { boards, states } = this.content;
    const completed = machines.map(([name, machine]): [string, SystemState] => {
      const { blocks, clocks } = states[name];
      const added = blocksAddedSince(boards[name], machine).flatMap((block) => machine.blocks.get(block) ?? []);
      const newBlocks = Object.fromEntries(added.map((block) => [block.name, { state: {}, ports: {} }]));
      const newClocks = Object.fromEntries(added.map(({ clock }) => [clock.name, present[name].clocks[clock.name]]));
      return [name, { ...states[name], blocks: { ...newBlocks, ...blocks }, clocks: { ...newClocks, ...clocks } }];
    });
    return { ...states, ...Object.fromEntries(completed) };
  }

  private checkFit(machines: readonly [string, Machine][]): void {
    const { boards } = this.content;
    const [saved, built] = [Object.keys(boards), machines.map(([name]) => name)].map((names) =>
      names.includes(LONE) ? 'one board' : `the network of ${names.sort().join(', ')}`,
    );
    if (saved !== built) throw new ConfigurationError(printable(`${this.name} is of ${saved}, not of ${built}.`));
    const found = machines.flatMap(([name, machine]) =>
      differences(boards[name], describeBoard(machine)).map((text) => (name === LONE ? text : `on ${name}, ${text}`)),
    );
    if (found.length === 0) return;
    const more = found.length > MOST_DIFFERENCES_SHOWN ? ', and more' : '';
    const shown = found.slice(0, MOST_DIFFERENCES_SHOWN).join('; ');
    throw new ConfigurationError(printable(`${this.name} is from another board: ${shown}${more}.`));
  }
}

function machinesOf(simulation: Machine | Network): [string, Machine][] {
  if (!(simulation instanceof Machine)) return Object.entries(simulation.boards);
  if (simulation.simulation.runGroup === undefined) return [[LONE, simulation]];
  throw new ConfigurationError('This board is joined to others: use its network.');
}

function save(simulation: Machine | Network): GroupState {
  return simulation instanceof Machine ? { [LONE]: simulation.save() } : simulation.save();
}

function restore(simulation: Machine | Network, states: GroupState): void {
  if (simulation instanceof Machine) simulation.restore(states[LONE]);
  else simulation.restore(states);
}

function refuseOpenFiles({ blocks }: System): void {
  const cpu = blocks.get('cpu');
  const [path] = (cpu instanceof ColdFireV4e && cpu.semihostingHost?.files?.openPaths) || [];
  if (path === undefined) return;
  throw new ConfigurationError(printable(`The state cannot be saved: the guest has the host's file ${path} open.`));
}

function saveImage({ name, format, entry, symbols }: Image): SavedImage {
  const rows = symbols.all.map((symbol) => [symbol.name, symbol.address, symbol.size, symbol.kind, symbol.global]);
  return { name, format, entry, symbols: new TextEncoder().encode(JSON.stringify(rows)) };
}

function restoreImage({ symbols, ...image }: SavedImage): Image {
  const read = (): ImageSymbol[] => {
    try {
      const rows = JSON.parse(new TextDecoder().decode(symbols)) as [string, number, number, never, boolean][];
      return rows.map(([name, address, size, kind, global]) => ({ name: `${name}`, address, size, kind, global }));
    } catch {
      // Symbols only adorn messages, and are first wanted in mid-run.
      return [];
    }
  };
  return { ...image, segments: [], symbols: new SymbolTable(read) };
}

function isContent(data: unknown): data is Content {
  const isRecord = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;
  const all = (record: unknown, test: (item: Record<string, unknown>) => boolean): boolean =>
    isRecord(record) && Object.values(record).every((item) => isRecord(item) && test(item));
  const isBoard = ({
    name = '',
    chip,
    clkin,
    busRatio,
    seed,
    builtIn,
    blocks,
    images,
  }: Record<string, unknown>): boolean =>
    [name, chip].every((text) => typeof text === 'string') &&
    [clkin, busRatio, seed].every(Number.isFinite) &&
    all(
      blocks,
      ({ parts, options }) => Array.isArray(parts) && isRecord(options) && Object.values(options).every(isSetting),
    ) &&
    Array.isArray(builtIn) &&
    Array.isArray(images) &&
    all(images, ({ name }) => typeof name === 'string');
  const isState = ({ time, timing }: Partial<Record<keyof SystemState, unknown>>): boolean =>
    typeof time === 'string' && /^\d{1,30}$/.test(time) && (timing === 'fast' || timing === 'timed');
  return (
    isRecord(data) &&
    all(data.boards, isBoard) &&
    all(data.states, isState) &&
    isRecord(data.labels) &&
    Object.values(data.labels).every((label) => typeof label === 'string')
  );
}
