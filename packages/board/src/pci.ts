import type { PciPort } from '@coldsim/bus';
import type { Pin, PortRef } from '@coldsim/core';
import { nameOf, strayKeys } from '@coldsim/core/internal';
import type { BoardBuilder } from './board-builder.js';

/** A PCI card that is not built yet. */
export interface PciCardRef {
  readonly pci: PortRef<PciPort>;
  readonly interrupt: PortRef<Pin>;
}

/** How a PCI card's slot is wired. */
export interface PciSlotOptions {
  /** Its pair of request and grant pins, 0 to 4. The first five cards get them in turn unless told otherwise. */
  readonly master?: number | 'none';
  /** The pad for INTA. Unless given it is as Linux expects: IRQ5 below device 20, and IRQ7 from there. */
  readonly interrupt?: 'IRQ5' | 'IRQ6' | 'IRQ7' | 'none';
}

const MASTERS = [0, 1, 2, 3, 4];

/** Fits cards to a board's PCI bus, and hands out the arbiter's pins. */
export class PciSlotList {
  private readonly taken = new Set<number | 'none'>();

  constructor(private readonly board: BoardBuilder) {}

  fit(device: number, card: PciCardRef, options: PciSlotOptions): void {
    const { board, taken } = this;
    const stray = strayKeys(`PCI slot ${device}`, options, ['master', 'interrupt']);
    if (stray !== undefined) board.problem(stray);
    const { master = MASTERS.find((pair) => !taken.has(pair)) ?? 'none' } = options;
    const { interrupt = device < 20 ? 'IRQ5' : 'IRQ7' } = options;
    taken.add(master);
    board.configure(nameOf(card.pci), {}, { clock: board.clocks.pci, reset: board.pciReset });
    board.connect(board.blocks.pcibus.slots, card.pci, { device, master: master === 'none' ? undefined : master });
    if (interrupt !== 'none') board.connect(card.interrupt, board.pins[interrupt]);
  }
}
