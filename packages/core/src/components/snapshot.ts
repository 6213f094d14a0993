import { ConfigurationError } from '../errors.js';
import type { Simulation, Timing } from '../simulation.js';
import type { Alarm, SavedAlarm } from '../time/alarm.js';
import type { Clock, SavedClock } from '../time/clock.js';
import type { Component } from './component.js';
import type { ResetDomain } from './reset-domain.js';

/** All the simulated state of a system, as plain data. */
export interface SystemState {
  /** Picoseconds since power-on, in decimal. */
  readonly time: string;
  readonly timing: Timing;
  readonly clocks: Readonly<Record<string, SavedClock>>;
  readonly resets: Readonly<Record<string, ReturnType<ResetDomain['save']>>>;
  /** The armed alarms, as `block.alarm`. */
  readonly alarms: Readonly<Record<string, SavedAlarm>>;
  readonly blocks: Readonly<Record<string, SavedBlock>>;
}

/** What one block has declared, and the levels on its ports. */
export interface SavedBlock {
  readonly state: Readonly<Record<string, unknown>>;
  readonly ports: Readonly<Record<string, unknown>>;
}

interface Parts {
  readonly simulation: Simulation;
  readonly blocks: ReadonlyMap<string, Component>;
  readonly clocks: readonly Clock[];
  readonly resetDomains: readonly ResetDomain[];
}

export function refuseToSave(obstacles: readonly string[]): void {
  if (obstacles.length > 0) throw new ConfigurationError(`The state cannot be saved: ${obstacles.join('; ')}.`);
}

export function whyUnsaveable({ simulation, blocks }: Parts): string[] {
  const waiting = simulation.scheduler.ownersOfPendingWork.map((owner) => `${owner} has an RxJS operator pending`);
  const refusing = [...blocks].flatMap(([name, block]) => {
    const reason = block.whyUnsaveable?.();
    return reason === undefined ? [] : [`${name} ${reason}`];
  });
  return [...waiting, ...refusing];
}

/** `sharers` are all the systems on this one's scheduler. */
export function captureState(parts: Parts, sharers: readonly Parts[] = [parts]): SystemState {
  const { simulation, blocks, clocks, resetDomains } = parts;
  // Ranks stand in for the arming counter, which depends on how often the host sliced the run.
  const ranked = sharers.flatMap(armedAlarmsOf).sort(([, a], [, b]) => a.order - b.order);
  const ranks = new Map(ranked.map(([, alarm], rank) => [alarm, rank]));
  return {
    time: `${simulation.scheduler.exactTime}`,
    timing: simulation.timing,
    clocks: Object.fromEntries(keyed(clocks).map(([key, clock]) => [key, clock.save()])),
    resets: Object.fromEntries(keyed(resetDomains).map(([key, domain]) => [key, domain.save()])),
    alarms: Object.fromEntries(armedAlarmsOf(parts).map(([name, alarm]) => [name, alarm.save(ranks.get(alarm) ?? 0)])),
    blocks: Object.fromEntries([...blocks].map(([name, block]) => [name, captureBlock(block)])),
  };
}

/** Restores systems together, so that none is changed unless all fit, and none sees another half restored. */
export function restoreStates(systems: readonly (readonly [Parts, SystemState])[]): void {
  for (const [parts, state] of systems) checkFit(parts, state, new Set(alarmsOf(parts).map(([name]) => name)));
  const ranksUsed = systems.reduce((sum, [, state]) => sum + Object.keys(state.alarms).length, 0);
  for (const [parts, state] of systems) {
    const { simulation, blocks, clocks, resetDomains } = parts;
    simulation.scheduler.restore(BigInt(state.time), ranksUsed);
    simulation.restoreTiming(state.timing);
    for (const [key, clock] of keyed(clocks)) clock.restore(state.clocks[key]);
    for (const [key, domain] of keyed(resetDomains)) domain.restore(state.resets[key]);
    for (const [name, block] of blocks) restoreBlock(block, state.blocks[name]);
    for (const [name, alarm] of alarmsOf(parts)) alarm.restore(state.alarms[name]);
  }
  for (const [{ blocks }] of systems) for (const { context } of blocks.values()) context.lifecycle?.restore();
}

/** Repeated names are numbered: two blocks of one class derive clocks of the same name. */
function keyed<Item extends { readonly name: string }>(items: readonly Item[]): [string, Item][] {
  const uses = new Map<string, number>();
  return items.map((item) => {
    const use = (uses.get(item.name) ?? 0) + 1;
    uses.set(item.name, use);
    return [use === 1 ? item.name : `${item.name} #${use}`, item];
  });
}

function armedAlarmsOf(parts: Parts): [string, Alarm][] {
  return alarmsOf(parts).filter(([, alarm]) => alarm.armed);
}

function captureBlock({ context }: Component): SavedBlock {
  return {
    state: Object.fromEntries([...context.states].map(([name, part]) => [name, part.save()])),
    ports: Object.fromEntries([...context.ports].flatMap(([path, port]) => (port.save ? [[path, port.save()]] : []))),
  };
}

function restoreBlock({ context }: Component, { state, ports }: SavedBlock): void {
  for (const [name, part] of context.states) {
    if (name in state) part.restore(state[name]);
    else part.reset?.();
  }
  for (const [path, port] of context.ports) if (path in ports) port.restore?.(ports[path]);
}

function alarmsOf({ blocks, resetDomains }: Parts): [string, Alarm][] {
  return [
    ...keyed(resetDomains).map(([key, domain]): [string, Alarm] => [`reset ${key}`, domain.alarm]),
    ...[...blocks].flatMap(([block, { context }]) =>
      [...context.alarms].map(([name, alarm]): [string, Alarm] => [`${block}.${name}`, alarm]),
    ),
  ];
}

/** Refuses a state from another board before anything is changed. */
function checkFit({ blocks, clocks, resetDomains }: Parts, state: SystemState, alarms: Set<string>): void {
  const problems: string[] = [];
  const compare = (what: string, built: readonly string[], saved: object): void => {
    for (const name of built) if (!(name in saved)) problems.push(`it has no ${what} '${name}'`);
    for (const name of Object.keys(saved))
      if (!built.includes(name)) problems.push(`the board has no ${what} '${name}'`);
  };
  const keysOf = (list: readonly { name: string }[]): string[] => keyed(list).map(([key]) => key);
  compare('block', [...blocks.keys()], state.blocks);
  compare('clock', keysOf(clocks), state.clocks);
  compare('reset', keysOf(resetDomains), state.resets);
  if (problems.length === 0) {
    for (const name of Object.keys(state.alarms))
      if (!alarms.has(name)) problems.push(`the board has no alarm '${name}'`);
    for (const [block, { context }] of blocks) {
      for (const name of Object.keys(state.blocks[block].state)) {
        if (!context.states.has(name)) problems.push(`'${block}' has no state '${name}'`);
      }
    }
  }
  if (problems.length > 0)
    throw new ConfigurationError(`The saved state is from another board: ${problems.join('; ')}.`);
}
