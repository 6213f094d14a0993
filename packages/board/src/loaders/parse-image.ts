import { checkKeys } from '@coldsim/core/internal';
import { isElf, parseElf } from './elf.js';
import { gunzip, isGzip } from './gzip.js';
import { atOffset, imageError, likelyEntry, MAX_IMAGE_SIZE, tooLarge, toSegments, type Image } from './image.js';
import { parseIntelHex } from './intel-hex.js';
import { parseSRecords } from './s-records.js';
import { SymbolTable } from './symbols.js';
import { decodeText } from './text.js';
import { isUImage, parseUImage } from './uimage.js';

/** The options of {@link parseImage}. */
export interface ImageOptions {
  /** What messages call the file. */
  readonly name?: string;
  /** Where a raw binary goes. The other formats have their own addresses. */
  readonly loadAddress?: number;
}

/** How much of a file is looked at to tell whether it is text. */
const SAMPLE_SIZE = 4096;
const MOST_GZIP_LAYERS = 2;

/** Files that are handed over by mistake, and would run as nonsense if they were taken for raw binaries. */
const NOT_FIRMWARE: readonly (readonly [start: string, cause: string])[] = [
  ['PK\x03\x04', 'this is a zip archive; unpack it first'],
  ['\xfd7zXZ\0', 'this is compressed with xz; unpack it first'],
  ['BZh91AY', 'this is compressed with bzip2; unpack it first'],
  ['\x28\xb5\x2f\xfd', 'this is compressed with zstd; unpack it first'],
  ['!<arch>\n', 'this is a library of unlinked object files; link it first'],
  ['\xd0\x0d\xfe\xed', 'this is a FIT image or a device tree; take the program out with dumpimage'],
  ['COLDSNAP', 'this is a snapshot; go on from it with --restore'],
  ['{"format":"coldsim-recording"', 'this is a recording; give it to --replay, beside the firmware'],
  ['version https://git-lfs', 'this is a Git LFS pointer; fetch the file with git lfs pull'],
];

/**
 * Reads a firmware file: ELF, S-records, Intel HEX, uImage or a raw binary, gzipped or not. Its content tells which.
 *
 * @throws ConfigurationError naming the file, the line or offset, and the cause.
 * @example
 * ```ts
 * machine.load(parseImage(bytes, { name: 'app.bin', loadAddress: 0x20000 }));
 * ```
 */
export function parseImage(file: Uint8Array, options: ImageOptions = {}): Image {
  const { name = 'firmware', loadAddress } = checkKeys('parseImage()', options, ['name', 'loadAddress']);
  if (file.length > MAX_IMAGE_SIZE) throw tooLarge(name, 'the file');
  if (file.length === 0) throw imageError(name, undefined, 'the file is empty');
  let bytes = file;
  for (let layers = 0; isGzip(bytes); layers++) {
    if (layers === MOST_GZIP_LAYERS) throw imageError(name, undefined, 'it is gzipped too many times over');
    bytes = gunzip(bytes, name);
  }
  if (isElf(bytes)) return parseElf(bytes, name);
  if (isUImage(bytes)) return parseUImage(bytes, name);
  const parseText = textParser(decodeText(bytes.subarray(0, SAMPLE_SIZE)));
  return parseText ? parseText(decodeText(bytes), name) : parseRaw(bytes, name, loadAddress);
}

/** A damaged text file must be refused as what it is, so any record counts that has only text before it. */
function textParser(sample: string): typeof parseSRecords | undefined {
  const [text] = sample.split(/[^\P{Cc}\t\r\n]/u, 1);
  const mark = /^[^\S\r\n]*(S(?=\d[\da-f]{6})|\$\$ |:(?=[\da-f]{8}))/im.exec(text)?.[1];
  return mark === undefined ? undefined : mark === ':' ? parseIntelHex : parseSRecords;
}

function parseRaw(bytes: Uint8Array, name: string, loadAddress: number | undefined): Image {
  const start = String.fromCharCode(...bytes.subarray(0, 32));
  const mistake = NOT_FIRMWARE.find(([magic]) => start.startsWith(magic));
  if (mistake !== undefined) throw imageError(name, undefined, mistake[1]);
  if (loadAddress === undefined) {
    const remedy = /\.[cm]?[jt]s$/.test(name)
      ? 'if it describes a board, give it to --board, beside the firmware'
      : 'if it is a raw binary, give it a load address (--load-address)';
    throw imageError(name, undefined, `this is not ELF, S-records, Intel HEX or a uImage; ${remedy}`);
  }
  if (loadAddress !== loadAddress >>> 0) throw imageError(name, undefined, `${loadAddress} is not an address`);
  const segments = toSegments(name, [{ address: loadAddress, bytes, origin: atOffset(0) }]);
  return { name, format: 'raw', entry: likelyEntry(segments), segments, symbols: new SymbolTable() };
}
