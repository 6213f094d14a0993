import { hex } from '@coldsim/core';
import { MD5, SHA1 } from '@noble/hashes/legacy.js';
import { SHA256 } from '@noble/hashes/sha2.js';
import type { SecHost } from '../host.js';
import { ExecutionUnit, LONGEST_KEY, type Job } from './execution-unit.js';

const Mode = { Algorithm: 0x03, Pad: 0x04, Hmac: 0x08, Initialise: 0x10, Reserved: 0x60 } as const;
const BLOCK = 64;
/** The context is eight words of state in the byte order of a digest, and then the count of bits. */
const Context = { Count: 32, Size: 40 } as const;
const HmacPad = { Inner: 0x36, Outer: 0x5c } as const;

/** What the library's hashes offer their subclasses: the chaining words, and the compression function. */
interface Compressor {
  readonly isLE: boolean;
  get(): number[];
  set(...words: number[]): void;
  process(block: DataView, offset: number): void;
}

/** By ALG. A block takes a clock for each round. */
const ALGORITHMS = [
  { Hash: SHA1, rounds: 80 },
  { Hash: SHA256, rounds: 64 },
  { Hash: MD5, rounds: 64 },
];

/** The MDEU: SHA-1, SHA-256 and MD5, plain or as an HMAC. */
export class DigestUnit extends ExecutionUnit {
  private readonly pending = this.host.state('MDEU.input', { block: new Uint8Array(BLOCK), length: 0 });
  private readonly blockView = new DataView(this.pending.block.buffer);
  private readonly contextView = new DataView(this.state.context.buffer);

  constructor(host: SecHost) {
    super(host, 'MDEU', Context.Size);
  }

  override reset(): void {
    super.reset();
    this.pending.length = 0;
  }

  process(bytes: Uint8Array, length: number): number {
    const { pending, contextView } = this;
    let cycles = 0;
    for (let index = 0; index < length; index++) {
      pending.block[pending.length++] = bytes[index];
      if (pending.length === BLOCK) cycles += this.compress();
    }
    contextView.setBigUint64(Context.Count, contextView.getBigUint64(Context.Count) + BigInt(8 * length));
    return cycles;
  }

  protected isLegal(mode: number): boolean {
    return (mode & Mode.Reserved) === 0 && (mode & Mode.Algorithm) < ALGORITHMS.length;
  }

  protected prepare({ size }: Job): number {
    const { mode, keySize, context } = this.state;
    if (mode & Mode.Hmac) this.requireKeySize(keySize <= LONGEST_KEY, 'at most 64');
    if (!(mode & Mode.Pad)) this.requireWholeBlocks(size, BLOCK);
    if (mode & Mode.Initialise) return this.initialise(HmacPad.Inner);
    if (context.every((byte) => byte === 0)) {
      const message = `the MDEU's mode ${hex(mode, 2)} lacks INIT, yet it has no context, so its digest is not the standard one`;
      this.host.report({ code: 'sec-no-context', message });
    }
    return 0;
  }

  protected override conclude(): number {
    const { mode, context } = this.state;
    if (!(mode & Mode.Pad)) return 0;
    const cycles = this.pad();
    if (!(mode & Mode.Hmac)) return cycles;
    const inner = context.slice(0, 4 * this.compressor().get().length);
    return cycles + this.initialise(HmacPad.Outer) + this.process(inner, inner.length) + this.pad();
  }

  private get algorithm(): (typeof ALGORITHMS)[number] {
    return ALGORITHMS[(this.state.mode & Mode.Algorithm) % ALGORITHMS.length];
  }

  /** A new one holds the algorithm's initial values. */
  private compressor(): Compressor {
    return new this.algorithm.Hash() as unknown as Compressor;
  }

  /** Starts a message. That of an HMAC starts with the key under a pad. */
  private initialise(hmacPad: number): number {
    const { context, key, mode } = this.state;
    context.fill(0);
    this.pending.length = 0;
    this.keep(this.compressor());
    if (!(mode & Mode.Hmac)) return 0;
    const padded = key.map((byte) => byte ^ hmacPad);
    return this.process(padded, BLOCK);
  }

  private pad(): number {
    const { pending } = this;
    const lengthAt = BLOCK - 8;
    pending.block.fill(0, pending.length)[pending.length] = 0x80;
    const cycles = pending.length >= lengthAt ? this.compress() : 0;
    this.blockView.setBigUint64(lengthAt, this.contextView.getBigUint64(Context.Count), this.compressor().isLE);
    return cycles + this.compress();
  }

  /** Folds the pending block into the context, and empties it. */
  private compress(): number {
    const compressor = this.compressor();
    compressor.set(...compressor.get().map((_, index) => this.contextView.getInt32(4 * index, compressor.isLE)));
    compressor.process(this.blockView, 0);
    this.keep(compressor);
    this.pending.block.fill(0);
    this.pending.length = 0;
    return this.algorithm.rounds;
  }

  private keep(compressor: Compressor): void {
    compressor.get().forEach((word, index) => this.contextView.setInt32(4 * index, word, compressor.isLE));
  }
}
