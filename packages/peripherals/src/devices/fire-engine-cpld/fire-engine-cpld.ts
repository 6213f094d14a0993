import { Component, TargetPort, type Status, type Transaction } from '@coldsim/core';
import { declareOptions } from '@coldsim/core/internal';
import { injectable } from 'inversify';

/** Address lines 27-24 pick a function, and the rest are not decoded. */
const FUNCTION_SHIFT = 24;
const FUNCTION_COUNT = 16;
const REVISIONS = [0x7, 0x8];
const COMPACT_FLASH = 0xa;

/**
 * A stand-in for the CPLD of the Fire Engine module that the evaluation boards carry: enough for boot firmware to get
 * past it. Its control words hold their values and act on nothing, and its CompactFlash socket is empty.
 */
@injectable()
export class FireEngineCpld extends Component {
  readonly bus = new TargetPort({
    transport: (transaction) => this.access(transaction),
    debug: (transaction) => (transaction.command === 'read' ? this.access(transaction) : 'error'),
    claims: (address) => address >>> FUNCTION_SHIFT < FUNCTION_COUNT,
  });

  private readonly state = this.declareState({ words: new Uint8Array(2 * FUNCTION_COUNT) });

  private access({ command, address, size, data }: Transaction): Status {
    const selected = address >>> FUNCTION_SHIFT;
    if (selected >= FUNCTION_COUNT) return 'unclaimed';
    const isWritable = selected !== COMPACT_FLASH && !REVISIONS.includes(selected);
    for (let index = 0; index < size; index++) {
      const place = 2 * selected + ((address + index) & 1);
      if (command === 'read') data[index] = selected === COMPACT_FLASH ? 0xff : this.state.words[place];
      else if (isWritable) this.state.words[place] = data[index];
    }
    if (command === 'write' && isWritable) {
      this.report({ code: 'not-modelled', severity: 'info', message: "the CPLD's control words have no effect" });
    }
    return 'ok';
  }
}

declareOptions(FireEngineCpld, []);
