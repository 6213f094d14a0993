import { closeSync, openSync } from 'node:fs';
import { isStream, writing } from './files.js';
import { DescriptorOutput, type Output } from './output.js';

/** Encoding short strings one by one would take most of a traced run. */
const TEXT_BATCH = 16 * 1024;

/** A file, or a pipe, that is written while the run goes on. */
export class StreamedFile implements Output {
  private readonly descriptor: number;
  private readonly output: DescriptorOutput;
  private text = '';

  constructor(readonly path: string) {
    // Opening it anew would truncate a file that one of the standard streams has been sent to.
    this.descriptor = writing(path, () => openSync(path, isStream(path) ? 'a' : 'w'));
    this.output = new DescriptorOutput(this.descriptor);
  }

  write(data: string | Uint8Array): void {
    if (typeof data === 'string') {
      this.text += data;
      if (this.text.length >= TEXT_BATCH) this.encode();
    } else {
      this.encode();
      this.output.write(data);
    }
  }

  flush(): void {
    this.encode();
    this.output.flush();
  }

  /** Flushes, and throws a ConfigurationError if anything so far could not be written. */
  commit(): void {
    this.flush();
    writing(this.path, () => {
      if (this.output.failure !== undefined) throw this.output.failure;
    });
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private encode(): void {
    if (this.text !== '') this.output.write(this.text);
    this.text = '';
  }
}
