import { SimulationError } from '@coldsim/core';
import type { ColdFireV4e, SemihostingHost } from '@coldsim/cpu';
import { entryOf } from '../entry-of.js';
import { recordedFiles, replayedFiles, type FileAnswer } from '../recording/file-answers.js';

/** What an answer takes beside its bytes, roughly. */
const OVERHEAD = 300;

/** What the host has answered to semihosting, by the count of the instruction that asked. */
export class HostAnswers {
  size = 0;

  private readonly answers = new Map<number, FileAnswer[]>();
  private hasFiles = false;

  /** Listens in on a core's host from now on. */
  record(cpu: ColdFireV4e): void {
    const host = cpu.semihostingHost;
    const keep = (answer: FileAnswer): void => {
      entryOf(this.answers, cpu.instructions, () => []).push(answer);
      this.size += sizeOf(answer);
    };
    const read = (limit: number): Uint8Array | undefined => {
      const bytes = host?.read ? host.read(limit) : new Uint8Array();
      if (bytes !== undefined) keep({ call: 'input', result: bytes.length, bytes: new Uint8Array(bytes) });
      return bytes;
    };
    this.hasFiles = host?.files !== undefined;
    cpu.semihostingHost = { ...host, read, files: host?.files && recordedFiles(host.files, keep) };
  }

  /** A host that gives another core the same answers, and drops its output. Make a new one after each restore. */
  replayFor(cpu: ColdFireV4e): SemihostingHost {
    let [asker, given] = [-1, 0];
    const next = (): FileAnswer | undefined => {
      if (asker !== cpu.instructions) [asker, given] = [cpu.instructions, 0];
      return this.answers.get(asker)?.at(given++);
    };
    const diverged = (call: string): never => {
      throw new SimulationError(`the guest asked to ${call} a file, which it did not the first time`);
    };
    return { read: () => next()?.bytes, files: this.hasFiles ? replayedFiles(next, diverged) : undefined };
  }

  forgetBefore(instructions: number): void {
    for (const [count, answers] of this.answers) {
      if (count >= instructions) return;
      this.answers.delete(count);
      for (const answer of answers) this.size -= sizeOf(answer);
    }
  }
}

function sizeOf({ bytes }: FileAnswer): number {
  return OVERHEAD + (bytes?.length ?? 0);
}
