import { noiseBytes } from '../../base/random';

/** A chip's display RAM in pages of eight rows, and which bytes of it were ever written. */
export class Ram {
  readonly bytes: Uint8Array;
  readonly written: Uint8Array;
  /** The pages that have been written in one go, which need no more marking. */
  private readonly isWhole: boolean[] = [];
  /** Where the icon line starts, whose bytes hold one bit each. */
  private readonly iconsAt: number;

  constructor(
    private readonly shape: { readonly columns: number; readonly pages: number; readonly icons: boolean },
    seed: number,
  ) {
    this.iconsAt = shape.pages * shape.columns;
    this.written = new Uint8Array(this.iconsAt + (shape.icons ? shape.columns : 0));
    this.bytes = noiseBytes(this.written.length, seed).map((byte, i) => (i < this.iconsAt ? byte : byte & 1));
  }

  /** Flips bits in about one byte of eight. */
  corrupt(): void {
    const noise = noiseBytes(2 * this.iconsAt, 77);
    for (let i = 0; i < this.iconsAt; i++) if (noise[2 * i] < 32) this.bytes[i] ^= noise[2 * i + 1];
  }

  store(page: number, column: number, bytes: ArrayLike<number>): void {
    const start = page * this.shape.columns + column;
    const end = start + bytes.length;
    this.bytes.set(bytes, start);
    if (!this.isWhole[page]) this.written.fill(1, start, end);
    this.isWhole[page] ||= bytes.length === this.shape.columns;
    if (start >= this.iconsAt) for (let i = start; i < end; i++) this.bytes[i] &= 1;
  }
}
