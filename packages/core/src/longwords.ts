/** Whether so many bytes are a burst, which is copied quickest by longwords. */
export const isBurst = (size: number): boolean => size > 4 && size <= 64 && (size & 3) === 0;

/** Copies a whole number of longwords. Any byte order would do, and the host's own needs no swapping. */
export function copyLongwords(from: DataView, start: number, into: DataView, at: number, size: number): void {
  for (let index = 0; index < size; index += 4) into.setInt32(at + index, from.getInt32(start + index, true), true);
}
