import { resolve } from 'node:path';
import { ConfigurationError } from '@coldsim/core';
import { printable } from '@coldsim/core/internal';
import { checkWritable, identityOf, isStream } from './files.js';

interface Use {
  /** An option, or words such as `the firmware`. */
  readonly by: string;
  readonly path: string;
  readonly writes: boolean;
  readonly sharesWith?: string;
}

/** The files on one command line. It refuses a result that would replace an input or another result. */
export class NamedFiles {
  private readonly uses: (Use & { readonly identity: string })[] = [];

  reads(by: string, path: string): void {
    this.add({ by, path, writes: false });
  }

  /** `sharesWith` is an option that may name the same file. It is also refused if it cannot be written. */
  writes(by: string, path: string, sharesWith?: string): void {
    checkWritable(path);
    if (!isStream(path)) this.add({ by, path, writes: true, sharesWith });
  }

  private add(use: Use): void {
    const identity = identityOf(use.path) ?? resolve(use.path);
    for (const earlier of this.uses.filter((other) => other.identity === identity)) {
      const [writer, other] = earlier.writes ? [earlier, use] : [use, earlier];
      if (!writer.writes || writer.sharesWith === other.by) continue;
      throw new ConfigurationError(
        printable(`${writer.by} would overwrite ${writer.path}, which is also named for ${other.by}.`),
      );
    }
    this.uses.push({ ...use, identity });
  }
}
