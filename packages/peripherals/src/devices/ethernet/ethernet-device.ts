import type { MacParts } from '@coldsim/bus';
import { Component, SeededRandom } from '@coldsim/core';
import { checkInteger } from '@coldsim/core/internal';

/** A block with one or more Ethernet MACs. */
export abstract class EthernetDevice<Options extends object = object> extends Component<Options> {
  /** @internal */
  protected readonly macParts: MacParts = {
    alarm: (name, action) => this.alarm(name, action),
    state: (name, initial) => this.declareState(initial, { name }),
    random: this.own('random', new SeededRandom(this.simulation.seed, this.name)),
  };
}

/** The number of ports of a hub or a switch. */
export function portCount(ports = 4): number {
  return checkInteger('ports', ports, 2, 64);
}
