/** Below this many bytes, a loop beats making a view to copy from. */
const SHORT_COPY = 48;

/** Copies `length` bytes from `start` in one array to `at` in another. */
export function copyBytes(from: Uint8Array, start: number, into: Uint8Array, at: number, length: number): void {
  if (length < SHORT_COPY) for (let index = 0; index < length; index++) into[at + index] = from[start + index];
  else into.set(length === from.length ? from : from.subarray(start, start + length), at);
}
