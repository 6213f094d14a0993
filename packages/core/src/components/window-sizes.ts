import { hex } from '../format.js';
import type { AddressWindow } from '../ports/address-map.js';
import type { AnyPort } from '../ports/port.js';
import type { Component } from './component.js';

/** The far end of a wire that was told something, such as its address window. */
export interface MappedPort {
  readonly port: AnyPort;
  readonly details: unknown;
}

/** Describes each bank whose last register lies beyond all its windows, where firmware could not reach it. */
export function findShortWindows(blocks: Iterable<Component>, mapped: readonly MappedPort[]): string[] {
  const reaches = new Map<AnyPort, { windows: number; end: number }>();
  for (const { port, details } of mapped) {
    const { size, offset = 0 } = details as Partial<AddressWindow>;
    const { windows = 0, end = 0 } = reaches.get(port) ?? {};
    if (size !== undefined) reaches.set(port, { windows: windows + 1, end: Math.max(end, offset + size) });
  }
  const problems: string[] = [];
  for (const { context } of blocks) {
    for (const { port, map } of context.banks) {
      const reach = reaches.get(port);
      const needed = map.decoder.length;
      // A wire with no window, as from a chip select, may reach the rest.
      if (reach?.windows !== port.links.length || reach.end >= needed) continue;
      const last = map.registers.find(({ offset, bytes }) => offset + bytes === needed);
      problems.push(
        `the window of ${port.name} ends at offset ${hex(reach.end, 2)}, but its register ${last?.name} ends at ` +
          `${hex(needed, 2)}; give it a larger size`,
      );
    }
  }
  return problems;
}
