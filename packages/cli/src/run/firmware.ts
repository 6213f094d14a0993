import { existsSync } from 'node:fs';
import { parseImage, SymbolTable, withCommandLine, type Image, type Machine } from '@coldsim/board';
import { MAX_IMAGE_SIZE } from '@coldsim/board/internal';
import { ConfigurationError, hex } from '@coldsim/core';
import { closeMatch, printable } from '@coldsim/core/internal';
import { readUserFile } from '../host/files.js';
import { parseAddress } from '../quantities.js';

/** The firmware of a run. */
export interface FirmwarePlan {
  /** Paths, each with `@ADDRESS` after it if it has a load address of its own. */
  files: string[];
  loadAddress?: number;
  /** An address or a symbol. */
  entry?: string;
  commandLine?: string;
}

/** Takes `FILE@ADDRESS` apart, unless a file has that very name. */
export function splitLoadAddress(file: string): [path: string, address?: string] {
  const match = /^(.+)@([^@/\\]+)$/.exec(file);
  return match === null || existsSync(file) ? [file] : [match[1], match[2]];
}

/** Reads `FILE` or `FILE@ADDRESS`. A raw binary without an address goes to `rawAddress`. */
export function readImage(file: string, rawAddress?: number): Image {
  const [name, own] = splitLoadAddress(file);
  const loadAddress = own === undefined ? rawAddress : parseAddress(own, file);
  const image = parseImage(readUserFile(name, MAX_IMAGE_SIZE), { name, loadAddress });
  if (own !== undefined && image.format !== 'raw') throw hasOwnAddresses(image);
  return image;
}

/** Reads and checks all the files, and only then loads them. The first is the one that is entered. */
export function loadFirmware(machine: Machine, { files, loadAddress, entry, commandLine }: FirmwarePlan): void {
  // From reset, a raw binary is a dump of the boot flash, which answers at 0.
  const images = files.map((file) => readImage(file, loadAddress ?? (machine.start === 'reset' ? 0 : undefined)));
  if (images.length === 0) return;
  if (loadAddress !== undefined && images.every(({ format }) => format !== 'raw')) throw hasOwnAddresses(images[0]);
  checkApart(images);
  if (commandLine !== undefined) images[0] = withCommandLine(images[0], commandLine);
  if (entry !== undefined) {
    if (machine.start === 'reset') throw new ConfigurationError('--entry: this board starts from its reset vector.');
    images[0] = { ...images[0], entry: entryPoint(entry, images) };
  }
  for (const image of images) machine.load(image);
}

/** Has the monitor set MBAR and the core up, which it does only as it enters a program. */
export function loadEmptyProgram(machine: Machine): void {
  machine.load({ name: 'nothing', format: 'raw', entry: 0, segments: [], symbols: new SymbolTable() });
}

function hasOwnAddresses({ name, format }: Image): ConfigurationError {
  return new ConfigurationError(
    printable(`${name}: a load address is for a raw binary; this ${format} file has its own.`),
  );
}

function entryPoint(text: string, images: readonly Image[]): number {
  const symbol = images.map(({ symbols }) => symbols.get(text)).find((found) => found !== undefined);
  if (symbol !== undefined) return symbol.address;
  if (/^([\d$]|[\da-f_]{8,}$)/i.test(text)) return parseAddress(text, '--entry');
  const hint = closeMatch(
    text,
    images.flatMap(({ symbols }) => symbols.all.map(({ name }) => name)),
  );
  throw new ConfigurationError(printable(`--entry: the firmware has no symbol '${text}'.${hint}`));
}

function checkApart(images: readonly Image[]): void {
  const spans = images
    .flatMap(({ name, segments }) => segments.map(({ address, bytes }) => ({ name, address, size: bytes.length })))
    .filter(({ size }) => size > 0)
    .sort((a, b) => a.address - b.address);
  spans.forEach(({ name, address }, index) => {
    const before = spans[index - 1];
    if (index === 0 || address >= before.address + before.size) return;
    throw new ConfigurationError(printable(`${name}: its data at ${hex(address)} overlaps that of ${before.name}.`));
  });
}
