import type { FlexBus } from '@coldsim/bus';
import { ConfigurationError, formatSize, hex, Transaction } from '@coldsim/core';
import type { Image } from './loaders/index.js';

const RESET_PC_OFFSET = 4;
const ERASED = 0xffff_ffff;

/**
 * An image as it lies in a boot flash: each byte at its address modulo the flash's size, since the flash answers
 * everywhere until firmware maps it.
 *
 * @throws ConfigurationError if two bytes would share a place.
 */
export function foldIntoFlash(image: Image, size: number): Image {
  const pieces = image.segments
    .flatMap((segment) => {
      const { address: linked, bytes } = segment;
      const fitting = size - (linked % size);
      return [
        { ...segment, linked, address: linked % size, bytes: bytes.subarray(0, fitting) },
        { ...segment, linked: linked + fitting, address: 0, bytes: bytes.subarray(fitting) },
      ];
    })
    .filter(({ bytes }) => bytes.length > 0)
    .sort((a, b) => a.address - b.address);
  pieces.forEach(({ address, linked, bytes }, index) => {
    const next = pieces.at(index + 1);
    if (address + bytes.length <= (next?.address ?? size)) return;
    const clash = next ? `: ${hex(linked + next.address - address)} and ${hex(next.linked)} fall on the same byte` : '';
    throw new ConfigurationError(`${image.name} does not fit the boot flash of ${formatSize(size)}${clash}.`);
  });
  return { ...image, segments: pieces };
}

/** After a double fault, names the likely cause if the firmware had not yet mapped the flash that it runs from. */
export function explainFailedBoot(flexbus: FlexBus, images: readonly Image[]): void {
  const isFlashEverywhere = flexbus.windows.at(0)?.size === 2 ** 32;
  const vector = new Transaction().read(RESET_PC_OFFSET, 4);
  if (images.length === 0 || !isFlashEverywhere || flexbus.chipSelects[0].debug(vector) !== 'ok') return;
  const cause =
    vector.value === ERASED
      ? 'the boot flash has no reset vectors in its first 8 bytes'
      : `the firmware failed before it mapped the boot flash, after starting at the reset vector ${hex(vector.value)}`;
  const message =
    `${cause}. This board starts from reset, with ${images.map(({ name }) => name).join(' and ')} in its flash and ` +
    'no RAM set up; an image that is linked for RAM needs a board that starts from the monitor, such as bare';
  flexbus.context.report({ code: 'failed-boot', message });
}
