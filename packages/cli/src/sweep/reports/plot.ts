import { ConfigurationError } from '@coldsim/core';
import { printable, suggest } from '@coldsim/core/internal';
import { entryOf } from '../../entry-of.js';
import { escapeXml } from '../../host/xml.js';
import type { Sweep, Value } from '../cases.js';
import { formatValue, metricNamesOf, metricOf, type Result } from './results.js';

/** The values of the cases that share a place across and a line. */
type Line = Map<Value, number[]>;

const FAILURES = 'failures';
const AREA = { left: 80, right: 580, top: 50, bottom: 370 };
const [WIDTH, HEIGHT] = [860, 440];
const MOST_LABELS = 12;
/** Okabe and Ito's colours, which colour-blind readers can tell apart. Dashes tell them apart a second time. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000', '#999999'];
const MOST_LINES = 2 * COLOURS.length;

/**
 * What goes across: unless the sweep says, the parameter with the most values.
 *
 * @throws ConfigurationError if there is no such parameter.
 */
export function plotAcross({ plot, parameters }: Sweep): string {
  const names = Object.keys(parameters).sort((a, b) => parameters[b].length - parameters[a].length);
  const { x = names.find((name) => parameters[name].length > 1) ?? 'seed' } = plot;
  if (x === 'seed' || names.includes(x)) return x;
  throw new ConfigurationError(printable(`There is no parameter '${x}' to plot. ${suggest(x, [...names, 'seed'])}`));
}

/** An SVG with a line for each combination of the other parameters, through the means over the seeds and their ranges. */
export function toPlot(scenario: string, results: readonly Result[], sweep: Sweep): string {
  const x = plotAcross(sweep);
  const y = plotUp(sweep, results);
  const lines = linesOf(sweep, results, x, y);
  const across = axisAcross(x === 'seed' ? sweep.seeds : sweep.parameters[x]);
  const all = [...lines.values()].flatMap((line) => [...line.values()].flat());
  const ticks = ticksOver(y === FAILURES ? [0, 100] : [0, ...all]);
  const up = (value: number): number => scale(value, ticks, AREA.bottom, AREA.top);

  const parts = [
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="white"/>`,
    label(AREA.left, 26, scenario, 'start', ' font-size="15"'),
    label((AREA.left + AREA.right) / 2, AREA.bottom + 48, x),
    label(
      -(AREA.top + AREA.bottom) / 2,
      18,
      y === FAILURES ? 'cases that fail, %' : y,
      'middle',
      ' transform="rotate(-90)"',
    ),
    ...ticks.flatMap((tick) => [
      `<path d="M${AREA.left} ${up(tick)}H${AREA.right}" stroke="${tick === 0 ? '#555' : '#ddd'}"/>`,
      label(AREA.left - 8, up(tick) + 4, formatTick(tick), 'end'),
    ]),
    ...across.labelled.map((value) => label(across.place(value), AREA.bottom + 20, formatTick(value))),
    ...[...lines].flatMap(([name, line], index) => {
      const colour = COLOURS[index % COLOURS.length];
      const stroke = `stroke="${colour}" stroke-width="2"${index < COLOURS.length ? '' : ' stroke-dasharray="6 3"'}`;
      const points = [...line]
        .map(([value, samples]) => ({ value, at: across.place(value), mean: meanOf(samples), range: rangeOf(samples) }))
        .sort((a, b) => a.at - b.at);
      const legend = AREA.top + 20 * index;
      return [
        `<polyline fill="none" ${stroke} points="${points.map(({ at, mean }) => `${at},${up(mean)}`).join(' ')}"/>`,
        ...points.flatMap(({ value, at, mean, range: [least, most] }) => [
          ...(least < most && y !== FAILURES ? [`<path d="M${at} ${up(least)}V${up(most)}" stroke="${colour}"/>`] : []),
          `<circle cx="${at}" cy="${up(mean)}" r="3.5" fill="${colour}"><title>${escapeXml(`${name} ${x}=${value}: ${formatValue(mean)}`.trim())}</title></circle>`,
        ]),
        ...(name === ''
          ? []
          : [
              `<path d="M${AREA.right + 20} ${legend}h24" ${stroke}/>`,
              label(AREA.right + 50, legend + 4, name, 'start'),
            ]),
      ];
    }),
  ];
  const size = `width="${WIDTH}" height="${HEIGHT}" viewBox="0 0 ${WIDTH} ${HEIGHT}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="12">\n${parts.join('\n')}\n</svg>\n`;
}

/** Unless the sweep says, the first metric that is a number, or else the failures. */
function plotUp({ plot }: Sweep, results: readonly Result[]): string {
  const names = metricNamesOf(results);
  const ofType = (...types: string[]): string[] =>
    names.filter((name) => results.some((result) => types.includes(typeof metricOf(result, name))));
  const { y = ofType('number').at(0) ?? FAILURES } = plot;
  const known = [...ofType('number', 'boolean'), FAILURES];
  if (known.includes(y)) return y;
  if (names.length === 0) return FAILURES;
  throw new ConfigurationError(printable(`No case has given a number '${y}' to plot. ${suggest(y, known)}`));
}

function linesOf({ parameters }: Sweep, results: readonly Result[], x: string, y: string): Map<string, Line> {
  // Parameters that would make too many lines are averaged over, as the seeds are.
  let count = 1;
  const others = Object.keys(parameters).filter((name) => {
    const { length } = parameters[name];
    return name !== x && length > 1 && count * length <= MOST_LINES && (count *= length) > 0;
  });
  const lines = new Map<string, Line>();
  for (const result of results) {
    const sample = y === FAILURES ? 100 * Number(result.failure !== undefined) : metricOf(result, y);
    if (sample === null || typeof sample === 'string') continue;
    const name = others.map((other) => `${other}=${result.parameters[other]}`).join(' ');
    const value = x === 'seed' ? result.seed : result.parameters[x];
    const line = entryOf(lines, name, () => new Map());
    entryOf(line, value, () => []).push(Number(sample));
  }
  return lines;
}

/** Numbers lie to scale, and other values side by side. */
function axisAcross(values: readonly Value[]): { place: (value: Value) => number; labelled: readonly Value[] } {
  const [left, right] = [AREA.left + 20, AREA.right - 20];
  const areNumbers = values.every((value) => typeof value === 'number');
  const range = areNumbers ? rangeOf(values) : [0, values.length - 1];
  const place = (value: Value): number => scale(areNumbers ? Number(value) : values.indexOf(value), range, left, right);
  let last = -Infinity;
  const hasRoom = (value: Value): boolean =>
    place(value) - last >= (right - left) / MOST_LABELS && (last = place(value)) > 0;
  return { place, labelled: values.toSorted((a, b) => place(a) - place(b)).filter(hasRoom) };
}

/** Round numbers that span the values. */
function ticksOver(values: readonly number[]): number[] {
  const [least, most] = rangeOf(values);
  const rough = most / 5 - least / 5 || 1;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.floor(least / step);
  return Array.from({ length: Math.max(1, Math.ceil(most / step) - first) + 1 }, (_, index) => (first + index) * step);
}

function scale(value: number, range: readonly number[], from: number, to: number): number {
  const [least, most] = [range[0], range[range.length - 1]];
  return Math.round(10 * (from + (to - from) * (most > least ? (value - least) / (most - least) : 0.5))) / 10;
}

function rangeOf(values: readonly number[]): [least: number, most: number] {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

function meanOf(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value) / values.length;
}

function formatTick(value: Value): string {
  if (typeof value !== 'number' || Math.abs(value) < 1e6) return formatValue(value);
  return value.toLocaleString('en-US', { notation: 'engineering', maximumSignificantDigits: 5 }).replace('E', 'e');
}

function label(x: number, y: number, text: string, anchor = 'middle', more = ''): string {
  return `<text x="${x}" y="${y}" text-anchor="${anchor}"${more}>${escapeXml(text)}</text>`;
}
