import { printable } from '@coldsim/core/internal';
import { escapeXml } from '../../host/xml.js';
import { table } from '../../table.js';
import { nameOfCase, type Value } from '../cases.js';
import { columnsOf, formatValue, type Result } from './results.js';

const FORMAT = { format: 'coldsim-sweep', version: 1 };

/** The table, each failure with its command, and the count. */
export function toTable(scenario: string, results: readonly Result[]): string {
  const { titles, rows } = columnsOf(results);
  const failed = results.filter(({ failure }) => failure !== undefined);
  const failures = failed.map((result) => {
    const lines = [...(result.failure ?? '').split('\n'), `To run it again: ${result.reproduce}`];
    return [`FAIL ${nameOfCase(result)}`, ...lines.map((line) => `  ${line}`)].map(printable).join('\n') + '\n';
  });
  const count = `${results.length - failed.length} passed, ${failed.length} failed\n`;
  return [table(scenario, [titles, ...rows.map((row) => row.map(formatValue))]), ...failures, count].join('\n');
}

/** Host times are left out, so that the same sweep gives the same file. */
export function toJson(scenario: string, results: readonly Result[]): string {
  const cases = results.map(({ parameters, seed, metrics, failure, reproduce }) => {
    return { parameters, seed, passed: failure === undefined, metrics, failure, reproduce };
  });
  return `${JSON.stringify({ ...FORMAT, scenario, cases }, undefined, 2)}\n`;
}

/** RFC 4180. */
export function toCsv(_scenario: string, results: readonly Result[]): string {
  const { titles, rows } = columnsOf(results);
  const lines = [
    [...titles, 'failure', 'reproduce'],
    ...rows.map((row, index) => [...row, results[index].failure ?? null, results[index].reproduce ?? null]),
  ];
  const text = lines.map((cells) => `${cells.map(csvCell).join(',')}\r\n`).join('');
  // Without the mark, Excel does not take it for UTF-8.
  return /[^\0-\x7f]/.test(text) ? `\ufeff${text}` : text;
}

export function toJunit(scenario: string, results: readonly Result[]): string {
  const suite = escapeXml(scenario);
  const time = (seconds: number): string => `time="${seconds.toFixed(3)}"`;
  const cases = results.flatMap((result) => {
    const { metrics, failure, reproduce } = result;
    const measured = Object.entries(metrics).map(([name, value]) => escapeXml(`${name}=${value ?? ''}`));
    const lines = (failure ?? '').split('\n').map(escapeXml);
    const details = [...lines, escapeXml(`To run it again: ${reproduce}`)].join('\n');
    return [
      `    <testcase classname="${suite}" name="${escapeXml(nameOfCase(result))}" ${time(result.seconds)}>`,
      ...(failure === undefined ? [] : [`      <failure message="${lines[0]}">${details}</failure>`]),
      ...(measured.length === 0 ? [] : [`      <system-out>${measured.join('\n')}</system-out>`]),
      '    </testcase>',
    ];
  });
  const failures = results.filter(({ failure }) => failure !== undefined).length;
  const seconds = results.reduce((sum, result) => sum + result.seconds, 0);
  const totals = `tests="${results.length}" failures="${failures}" errors="0" ${time(seconds)}`;
  const head = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${totals}>`,
    `  <testsuite name="${suite}" ${totals}>`,
  ];
  return [...head, ...cases, '  </testsuite>', '</testsuites>', ''].join('\n');
}

/** An apostrophe keeps a spreadsheet from taking text for a formula, a number, a date or a truth value. */
function csvCell(value: Value | null): string {
  if (typeof value !== 'string') return `${value ?? ''}`;
  const text = value.split(/\r?\n/).map(printable).join('\n');
  const isMisread = /^\s*[=+\-@'＝＋－＠]|^(?=.*\d)[\d\s.,:/eE%$()+-]+$|^\s*(true|false)\s*$/i.test(text);
  return `"${isMisread ? "'" : ''}${text.replaceAll('"', '""')}"`;
}
