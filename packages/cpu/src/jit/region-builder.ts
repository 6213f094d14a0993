import type { Memory } from '@coldsim/core';
import { Access } from '../memory/page-cache.js';
import type { Processor } from '../processor.js';
import type { AccessPlanner } from './access-planner.js';
import type { MemoryNames } from './access-source.js';
import type { CodeCache } from './code-cache.js';
import { discover, lastOf, type Block } from './discovery.js';
import type { Dispatcher } from './dispatcher.js';
import type { Heat } from './heat.js';
import type { Region } from './region.js';
import { RegionWriter } from './region-writer.js';
import type { CodeSource } from './scan.js';
import type { Linker } from './wasm/linker.js';

interface Shape {
  readonly blocks: readonly Block[];
  readonly canGrow: boolean;
}

/** Decides what a region holds, and has it translated. */
export class RegionBuilder {
  private readonly names = new Map<Memory, MemoryNames>();

  constructor(
    private readonly core: Processor,
    private readonly linker: Linker,
    private readonly dispatcher: Dispatcher,
    private readonly cache: CodeCache,
    private readonly heat: Heat,
    private readonly planner: AccessPlanner,
  ) {
    linker.define({ F: cache.lines.tags });
  }

  /** Translates a hot block, if it can together with all that has run of the function that it is in. */
  translateAround(pc: number): void {
    const code = this.codeAt(pc);
    if (!code) return;
    const root = this.heat.functionAround(pc);
    const old = root === undefined ? undefined : this.cache.find(root)?.region;
    if (root !== undefined && (!old || (old.canGrow && old.entries[0] === root))) {
      const shape = this.shapeFrom(code, root);
      const isNews = !old?.ranges.some(([start]) => start === pc);
      if (isNews && shape.blocks.some(({ start }) => start === pc)) {
        if (old) this.cache.discard(old);
        return this.install(code, shape);
      }
    }
    this.install(code, this.shapeFrom(code, pc, true));
  }

  /** Translates a region again, with what has been learnt of its accesses. */
  retranslate(region: Region): void {
    const [root] = region.entries;
    const code = this.codeAt(root);
    this.cache.discard(region);
    if (code) this.install(code, this.shapeFrom(code, root, !this.heat.isFunction(root)));
  }

  private codeAt(pc: number): CodeSource | undefined {
    const { system, supervisor } = this.core.memory;
    const window = system.windowAt(Access.Fetch, pc, supervisor);
    return window && { window, supervisor, timed: this.core.predictor !== undefined };
  }

  /** A fragment ends where it meets other translated code. */
  private shapeFrom(code: CodeSource, root: number, isFragment = false): Shape {
    const { heat } = this;
    const follows = (target: number): boolean =>
      target === root || (!heat.isFunction(target) && heat.mayRun(target) && !(isFragment && this.cache.find(target)));
    const { blocks, full } = discover(code, root, {
      follows,
      excludes: (pc) => this.core.probe.breakpoints.has(pc),
      plan: (instruction) => this.planner.plan(code, instruction),
    });
    return { blocks, canGrow: !full };
  }

  private install(code: CodeSource, { blocks, canGrow }: Shape): void {
    if (blocks.length === 0) return;
    const { core, cache, dispatcher, planner } = this;
    const { number, serial } = dispatcher.enrol();
    const { source, exits, entries, assumptions } = new RegionWriter(blocks, {
      code,
      number,
      pageShift: core.memory.pages.shift,
      windowFor: planner.windowChooser(code),
      needsCare: (pc) => planner.needsCare(pc),
      entryAt: (pc) => cache.find(pc),
      namesOf: (memory) => this.namesOf(memory),
    }).write();
    const region: Region = {
      exits,
      entries,
      assumptions,
      code,
      number,
      serial,
      ranges: blocks.map((block) => [block.start, lastOf(block).next]),
      instructions: blocks.reduce((count, { instructions }) => count + instructions.length, 0),
      canGrow,
      live: false,
      avoidableExits: 0,
    };
    dispatcher.install(region, source);
    for (const { start } of blocks) this.heat.cool(start);
    cache.add(region);
  }

  private namesOf(memory: Memory): MemoryNames {
    const known = this.names.get(memory);
    if (known) return known;
    const [view, watched, guard] = ['V', 'W', 'G'].map((letter) => letter + this.names.size);
    this.linker.define({ [view]: memory.view, [watched]: memory.watched, [guard]: this.cache.guardOf(memory) });
    this.names.set(memory, { view, watched, guard });
    return { view, watched, guard };
  }
}
