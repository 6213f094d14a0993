import type { PortWidth } from '@coldsim/bus';
import { ConfigurationError, KiB, MiB, ms, ns, us, type Duration } from '@coldsim/core';
import { checkChoice, checkDuration, checkInteger, checkPowerOfTwo, isPowerOfTwo } from '@coldsim/core/internal';

/** A run of erase sectors of one size. */
export interface SectorRun {
  readonly count: number;
  /** In bytes. */
  readonly size: number;
}

/** The options of a {@link NorFlash}. */
export interface NorFlashOptions {
  /** In bytes: a power of two from 64 KiB to 1 GiB. */
  readonly size: number;
  /** Data lines; 16 unless given. */
  readonly width?: PortWidth;
  /** `intel` unless given. */
  readonly commandSet?: 'intel' | 'amd';
  /**
   * `uniform` (the default) has sectors of 64 KiB, or of 128 KiB in a part above 8 MiB. `bottom-boot` and `top-boot`
   * split the one at that end in eight. Or list up to four runs, from the lowest address.
   */
  readonly sectors?: 'uniform' | 'bottom-boot' | 'top-boot' | readonly SectorRun[];
  /** Bytes in the write buffer: a power of two up to 256, or 0 for none; 32 unless given. */
  readonly bufferSize?: number;
  /** Every sector is locked after reset. */
  readonly locked?: boolean;
  readonly manufacturerId?: number;
  readonly deviceId?: number;
  /** From chip select to valid data; 90 ns unless given. */
  readonly accessTime?: Duration;
  /** For a word; 16 us unless given. */
  readonly programTime?: Duration;
  /** For a write buffer; 128 us unless given. */
  readonly bufferTime?: Duration;
  /** For a sector; 256 ms unless given. */
  readonly eraseTime?: Duration;
  /** What it holds at power-on, from offset 0. The rest is erased. */
  readonly contents?: Uint8Array;
}

/** One erase sector. */
export interface Sector {
  readonly index: number;
  readonly offset: number;
  readonly size: number;
}

/** A part's data sheet: its options, checked and with the defaults filled in. */
export type FlashPart = Required<Omit<NorFlashOptions, 'sectors' | 'contents'>> & {
  readonly runs: readonly SectorRun[];
  readonly wordSize: number;
};

const DEFAULT_IDS = { intel: [0x89, 0x88c3], amd: [0x01, 0x2249] } as const;

export function describePart(options: NorFlashOptions): FlashPart {
  const { size, width = 16, commandSet = 'intel', bufferSize = 32, locked = false } = options;
  const { accessTime = ns(90), programTime = us(16), bufferTime = us(128), eraseTime = ms(256) } = options;
  checkPowerOfTwo('size', size, KiB(64), MiB(1024));
  checkChoice('width', width, [8, 16, 32]);
  checkChoice('commandSet', commandSet, ['intel', 'amd']);
  const wordSize = width / 8;
  check(
    bufferSize === 0 || isPowerOfTwo(bufferSize, wordSize, 256),
    `bufferSize is 0, or a power of two from ${wordSize} to 256, not ${bufferSize}`,
  );
  const times = { accessTime, programTime, bufferTime, eraseTime };
  for (const [name, time] of Object.entries(times)) checkDuration(name, time);
  const { manufacturerId = DEFAULT_IDS[commandSet][0], deviceId = DEFAULT_IDS[commandSet][1] } = options;
  for (const [name, id] of Object.entries({ manufacturerId, deviceId })) checkInteger(name, id, 0, 2 ** 32 - 1);
  const runs = layOut(options);
  return { size, width, wordSize, commandSet, bufferSize, locked, manufacturerId, deviceId, runs, ...times };
}

/** The sector that holds an offset inside the part. */
export function sectorAt({ runs }: FlashPart, offset: number): Sector {
  let [index, start, run] = [0, 0, 0];
  for (; offset >= start + runs[run].count * runs[run].size; run++) {
    index += runs[run].count;
    start += runs[run].count * runs[run].size;
  }
  const { size } = runs[run];
  const within = Math.floor((offset - start) / size);
  return { index: index + within, offset: start + within * size, size };
}

function layOut({ size, sectors = 'uniform' }: NorFlashOptions): readonly SectorRun[] {
  if (typeof sectors !== 'string') {
    const isValid = (run: SectorRun): boolean =>
      Number.isInteger(run.count) && run.count >= 1 && run.count <= 0x10000 && isPowerOfTwo(run.size, 256, MiB(8));
    check(
      sectors.length <= 4 && sectors.every(isValid),
      'sectors lists up to four runs of { count, size }, each size a power of two from 256 bytes to 8 MiB',
    );
    const total = sectors.reduce((sum, run) => sum + run.count * run.size, 0);
    check(total === size, `the sectors add up to ${total} bytes, and size is ${size}`);
    return sectors;
  }
  const main = size > MiB(8) ? KiB(128) : KiB(64);
  if (sectors === 'uniform') return [{ count: size / main, size: main }];
  check(['bottom-boot', 'top-boot'].includes(sectors), `sectors is 'uniform', 'bottom-boot', 'top-boot' or a list`);
  const runs = [
    { count: 8, size: main / 8 },
    { count: size / main - 1, size: main },
  ].filter(({ count }) => count > 0);
  return sectors === 'top-boot' ? runs.reverse() : runs;
}

function check(holds: boolean, problem: string): void {
  if (!holds) throw new ConfigurationError(problem);
}
