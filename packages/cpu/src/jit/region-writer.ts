import type { Memory } from '@coldsim/core';
import { LINE_SIZE } from '../cache/cache.js';
import { emit } from '../isa/instruction.js';
import type { Value } from '../isa/value.js';
import { Access } from '../memory/page-cache.js';
import type { Window } from '../memory/window.js';
import { Slot } from '../slots.js';
import { throughPages, throughShortcut, throughWindow, type MemoryNames } from './access-source.js';
import { callsOut, lastOf, type Block } from './discovery.js';
import { callSource, Note } from './dispatcher.js';
import { lineCheck } from './fetch-lines.js';
import { withQuickPaths } from './fpu-source.js';
import { copyOf, meet, nothingKnown, type Knowledge } from './knowledge.js';
import { Layout } from './layout.js';
import { exitCode, type Assumption, type Entry, type Exit, type Translation } from './region.js';
import { wordAt, type CodeSource, type Scanned } from './scan.js';
import { spinLength } from './spins.js';
import { EXIT, EXIT_WITH_EXTEND, withoutDeadCode, type Statement } from './statements.js';
import { isLoop, type Item, type Loop } from './structure.js';
import { tableJumpSource } from './table-jumps.js';
import { registersIn, TranslationEmitter } from './translation-emitter.js';
import { NO_ACCESSOR, type Accessor, type MemoryAccess, type Setting, type Transfer } from './translation-emitter.js';
import { WindowChecks } from './window-checks.js';

/** What a region is translated for. */
export interface Target {
  readonly code: CodeSource;
  readonly number: number;
  readonly pageShift: number;
  /** The plain window that an access is expected to fall in. Without one it goes through the page cache. */
  windowFor(pc: number, index: number, access: MemoryAccess): Window | undefined;
  needsCare(pc: number): boolean;
  entryAt(pc: number): Entry | undefined;
  namesOf(memory: Memory): MemoryNames;
}

const FPU_LINE = 0xf;
const PC = `R[${Slot.PC}]`;
const SAVE_EXTEND = `R[${Slot.EXTEND_LEFT}]=x;R[${Slot.EXTEND_RIGHT}]=y;`;
const LOAD_EXTEND = `x=R[${Slot.EXTEND_LEFT}];y=R[${Slot.EXTEND_RIGHT}];`;
const SAVE_FLAGS = `R[${Slot.FLAG_KIND}]=k;R[${Slot.FLAG_LEFT}]=p;R[${Slot.FLAG_RIGHT}]=q;`;

/** With an odd PC and no budget, all the regions that are waiting for a call return at once. */
const LEAVE = `S[${Note.EXIT}]=e;S[${Note.BUDGET}]=b;${PC}=1;return 0;`;

const inlineFpu = ({ text, target }: Statement): Statement => ({ text: withQuickPaths(text), target });
const plus = (variable: string, amount: number): string =>
  amount === 0 ? variable : `${variable}${amount > 0 ? '+' : ''}${amount}`;

/**
 * Writes the source of one region. Forward jumps break out of labelled blocks and backward ones continue a loop. To
 * reach an entry inside a loop, `go` names it and each loop on the way passes it on.
 *
 * The function runs from entry `go` with the budget `b`, `d` calls deep, and returns what is left of the budget with the
 * machine's whole state in the slots. A guest's call is a call of the dispatcher, and any other way out returns to it.
 */
export class RegionWriter implements Setting {
  readonly supervisor: boolean;
  readonly timed: boolean;
  private readonly layout: Layout;
  private readonly labels = new Map<Item, string>();
  private readonly arrivals = new Map<Block, Knowledge>();
  private readonly exits: Exit[] = [];
  private readonly assumptions: Assumption[] = [];
  private checks = new WindowChecks();
  private accessIndex = 0;
  private takesShortcut = false;

  constructor(
    blocks: readonly Block[],
    private readonly target: Target,
  ) {
    this.supervisor = target.code.supervisor;
    this.timed = target.code.timed;
    this.layout = new Layout(blocks, this.timed);
  }

  write(): Translation {
    const { layout, exits, assumptions } = this;
    const entries = [...layout.entries.keys()];
    const body = this.sequence(layout.items, entries.slice(1));
    const source = `{k=-1;${EXIT}:{${EXIT_WITH_EXTEND}:{${body}}${SAVE_EXTEND}}${this.saveState(nothingKnown())}${LEAVE}}`;
    return { source, exits, assumptions, entries: entries.map(({ start }) => start) };
  }

  word(address: number): number | undefined {
    return wordAt(this.target.code, address);
  }

  assigned(variable: string, value: Value): void {
    this.checks.assigned(variable, `${value}`);
  }

  prepare(e: TranslationEmitter, access: MemoryAccess): Accessor {
    const window = this.target.windowFor(e.pc, this.accessIndex++, access);
    if (access.count === 0) return NO_ACCESSOR;
    const cause = this.takesShortcut ? 'shortcut' : window ? 'window' : 'page';
    const leaveIf = (condition: string): string => this.leaveIf(e, condition, cause);
    const plan = { careful: this.target.needsCare(e.pc), checks: this.checks, leaveIf };
    if (this.takesShortcut) return throughShortcut(e, access, plan);
    if (!window) return throughPages(e, access, this.target.pageShift, plan);
    const assumption = { access: access.write ? Access.Write : Access.Read, window };
    if (!this.assumptions.some((old) => old.window === window && old.access === assumption.access)) {
      this.assumptions.push(assumption);
    }
    return throughWindow(e, access, window, this.target.namesOf(window.memory), plan);
  }

  leaveIf(e: TranslationEmitter, condition: Value, cause: Exit['cause'] = 'other'): string {
    return this.exitAt(e.pc, e.known, cause, condition, e.hasSpent);
  }

  private exitAt(pc: number, known: Knowledge, cause: Exit['cause'], condition: Value, hasSpent = false): string {
    const { cycles, retired } = known;
    const number =
      this.exits.push({ pc, cycles, retired, cause, careful: this.target.needsCare(pc), taken: 0, avoidable: false }) -
      1;
    const label = known.holdsExtend ? EXIT_WITH_EXTEND : EXIT;
    const leave = hasSpent ? `{b=u;break ${label}}` : `break ${label};`;
    return `e=${exitCode(this.target.number, number)};if(${condition})${leave}`;
  }

  /** The label to break out of to reach an item. */
  private label(item: Item): string {
    if (!this.labels.has(item)) this.labels.set(item, `L${this.labels.size}`);
    return this.labels.get(item) as string;
  }

  /** Some items one after another, preceded by the dispatch to `entries` among them. */
  private sequence(items: readonly Item[], entries: readonly Block[]): string {
    const cases: string[] = [];
    for (const entry of entries) {
      const item = items.find((candidate) => candidate === entry || (isLoop(candidate) && candidate.blocks.has(entry)));
      cases[(this.layout.entries.get(entry) as number) - 1] = this.label(item as Item);
    }
    const bodies = items.map((item) => (isLoop(item) ? this.loop(item) : this.block(item)));
    const isTarget = items.map((item) => this.labels.has(item));
    const openings = items.map((item, index) => (isTarget[index] ? `${this.label(item)}:{` : '')).reverse();
    // The first item is also reached by falling out of the dispatch.
    const dispatch = cases.length > 0 ? `if(go)switch(go){${cases.join()}}` : '';
    return openings.join('') + dispatch + bodies.map((body, index) => (isTarget[index] ? '}' : '') + body).join('\n');
  }

  private loop(loop: Loop): string {
    const inner = this.layout.entriesWithin(loop);
    const known = nothingKnown();
    if (inner.length === 0 && ![...loop.blocks].some(callsOut)) {
      for (const block of loop.blocks) for (const { reads } of block.instructions) known.copied |= reads;
    }
    this.arrivals.set(loop.header, known);
    const copies = registersIn(known.copied).map((index) => `r${index}=R[${index}];`);
    const spinStart = this.spinLength(loop) > 0 ? 'z0=b;z1=k;z2=p;z3=q;' : '';
    const name = `${this.label(loop)}_`;
    return `${copies.join('')}${name}:for(;;){${spinStart}${this.sequence(loop.items, inner)}}`;
  }

  private spinLength(loop: Loop): number {
    return this.layout.entriesWithin(loop).length > 0 ? 0 : spinLength(loop, this.timed);
  }

  private block(block: Block): string {
    const known = copyOf(this.arrivals.get(block) ?? nothingKnown());
    const statements: Statement[] = [];
    this.checks = new WindowChecks();
    if (this.layout.entries.has(block)) {
      statements.push({
        text: `go=0;${this.exitAt(block.start, known, 'budget', `b<=${this.layout.needs.get(block)}`)}`,
      });
    }
    let ending: Transfer | undefined;
    for (const instruction of block.instructions) {
      if (instruction.stepped) return withoutDeadCode(statements, this.step(block, instruction, known));
      statements.push(...this.checkLines(instruction, known));
      const e = new TranslationEmitter(instruction.opword, instruction.pc, known, this);
      this.accessIndex = 0;
      this.takesShortcut = instruction.takesShortcut;
      emit(instruction.instruction, e);
      e.commit();
      statements.push(...(instruction.opword >> 12 === FPU_LINE ? e.statements.map(inlineFpu) : e.statements));
      ending = e.ending;
    }
    const last = lastOf(block);
    return withoutDeadCode(
      statements,
      ending ? this.transfer(block, ending, known) : this.goTo(block, last.next, known),
    );
  }

  /** Where fetches go through the cache, an instruction runs here only if they would all hit. */
  private checkLines({ pc, next }: Scanned, known: Knowledge): Statement[] {
    if (this.target.code.window.kind !== 'cached') return [];
    const lines = [pc & -LINE_SIZE, (next - 1) & -LINE_SIZE];
    return lines.flatMap((line) => {
      if (line === known.line) return [];
      known.line = line;
      return [{ text: this.exitAt(pc, known, 'other', lineCheck(line, this.supervisor)) }];
    });
  }

  private step(block: Block, { pc, next }: Scanned, known: Knowledge): string {
    return `${this.saveState(known)}b=step(${pc},${plus('b', -known.cycles)});if(${PC}!==${next})return b;${this.afterCall(block, next)}`;
  }

  private transfer(block: Block, { flow, target, cycles, condition }: Transfer, known: Knowledge): string {
    const { pc, next } = lastOf(block);
    const predicted = this.timed;
    const prediction = {
      branch: `b=b-predictBranch(${pc},${target},${condition});`,
      return: `b=b-predictReturn(${target});`,
      call: `b=b-predictCall(${next});`,
      jump: '',
    }[flow];
    if (!predicted || flow === 'call' || flow === 'jump') known.cycles += cycles;
    const start = predicted ? prediction : '';
    switch (flow) {
      case 'return':
        return start + this.depart(target, known);
      case 'call':
        return start + this.call(block, target, known);
      case 'branch':
        return `${start}if(${condition}){${this.goTo(block, target, known)}}${this.goTo(block, next, known)}`;
      default:
        return this.tableJump(block, target, known) + this.goTo(block, target, known);
    }
  }

  private tableJump(block: Block, target: Value, known: Knowledge): string {
    if (typeof target === 'number' || block.successors.length === 0) return '';
    const starts = block.successors.map(({ start }) => start);
    return tableJumpSource(target, starts, (start) => this.goTo(block, start, known));
  }

  private call(block: Block, target: Value, known: Knowledge): string {
    const { next } = lastOf(block);
    const callee = typeof target === 'number' ? this.target.entryAt(target) : undefined;
    return `${this.saveState(known)}b=${plus('b', -known.cycles)};${callSource(target, next, callee)}${this.afterCall(block, next)}`;
  }

  private afterCall(block: Block, next: number): string {
    const known = nothingKnown();
    known.flags = 'in-slots';
    return `n=0;k=-1;${this.goTo(block, next, known)}`;
  }

  /** Brings the slots up to date, but for the PC and the budget. */
  private saveState({ flags, retired, holdsExtend }: Knowledge): string {
    const saveFlags = flags === 'in-slots' ? '' : flags === 'unknown' ? `if(k>=0){${SAVE_FLAGS}}` : SAVE_FLAGS;
    return `${saveFlags}${holdsExtend ? SAVE_EXTEND : ''}R[${Slot.RETIRED}]=R[${Slot.RETIRED}]+${plus('n', retired)};`;
  }

  /** The statements that return to the dispatcher, to go on at an address. */
  private depart(address: Value, known: Knowledge): string {
    return `${this.saveState(known)}${PC}=${address};return ${plus('b', -known.cycles)};`;
  }

  /** The statements that take control from the end of a block to an address. */
  private goTo(from: Block, address: Value, known: Knowledge): string {
    const to = from.successors.find(({ start }) => start === address);
    if (!to) return this.depart(address, known);
    const { layout } = this;
    if (!layout.entries.has(to)) {
      const arrival = this.arrivals.get(to);
      if (arrival) meet(arrival, known);
      else this.arrivals.set(to, copyOf(known));
      return `${conform(known, arrival ?? known)}break ${this.label(to)};`;
    }
    const counts = conform(known, { cycles: 0, retired: 0, holdsExtend: false });
    const entered = layout.loopEntered(from, to);
    if (entered)
      return `${counts}${entered.header === to ? '' : `go=${layout.entries.get(to)};`}break ${this.label(entered)};`;
    const loop = layout.loops.get(to)?.at(-1);
    if (loop?.header !== to) return `${counts}break ${this.label(to)};`;
    return `${counts}${this.skipSpins(loop)}continue ${this.label(loop)}_;`;
  }

  /** A turn that has changed nothing will be followed by more of the same, for as long as the budget lasts. */
  private skipSpins(loop: Loop): string {
    const length = this.spinLength(loop);
    if (length === 0) return '';
    return `if(b>0&&k===z1&&p===z2&&q===z3){z0=z0-b;z1=(b-1)/z0;b=b-z0*z1;n=n+z1*${length}}`;
  }
}

/** Applies so much of what has been spent that the rest is what the destination expects, and puts X where it does. */
function conform(known: Knowledge, expected: Pick<Knowledge, 'cycles' | 'retired' | 'holdsExtend'>): string {
  const [cycles, retired] = [known.cycles - expected.cycles, known.retired - expected.retired];
  const extend = known.holdsExtend === expected.holdsExtend ? '' : known.holdsExtend ? SAVE_EXTEND : LOAD_EXTEND;
  return extend + (cycles === 0 ? '' : `b=${plus('b', -cycles)};`) + (retired === 0 ? '' : `n=${plus('n', retired)};`);
}
