import { remap, Sized, type Size, type Source } from './transformable';

/** A mono picture of a fixed size. A pixel is on when it is driven, whatever the glass's polarity. */
export class Frame extends Sized<Frame> {
  readonly icons: boolean;
  /** @internal One byte a pixel, 0 or 1, row by row. */
  readonly pixels: Uint8Array;

  /** @internal */
  constructor(size: Size, pixels?: Uint8Array) {
    super(size);
    this.icons = size.icons ?? false;
    this.pixels = pixels ?? new Uint8Array(size.width * size.height);
  }

  static from(size: Size, isOn: (x: number, y: number) => boolean): Frame {
    const frame = new Frame(size);
    for (let y = 0, i = 0; y < frame.height; y++) {
      for (let x = 0; x < frame.width; x++) frame.pixels[i++] = isOn(x, y) ? 1 : 0;
    }
    return frame;
  }

  /** `#`, `X`, `*` and `█` are on; `.`, `-` and `·` are off. Indentation and surrounding blank lines are ignored. */
  static fromAscii(art: string): Frame {
    const rows = art
      .trim()
      .split('\n')
      .map((row) => row.trim());
    rows.forEach((row, y) => {
      const stray = /[^#Xx*█.\-·]/u.exec(row);
      if (stray) {
        const where = `row ${y}, column ${stray.index}`;
        throw new TypeError(`ASCII art, ${where}: ${JSON.stringify(stray[0])} is neither "#" (on) nor "." (off)`);
      }
      if (row.length !== rows[0].length) {
        throw new TypeError(`ASCII art, row ${y}: ${row.length} pixels wide, but row 0 is ${rows[0].length}`);
      }
    });
    return Frame.from({ width: rows[0].length, height: rows.length }, (x, y) => !'.-·'.includes(rows[y][x]));
  }

  /** Whether a pixel is on. Outside the frame none is. */
  get(x: number, y: number): boolean {
    return x >= 0 && x < this.width && y >= 0 && y < this.height && this.pixels[y * this.width + x] === 1;
  }

  toAscii(): string {
    const row = (y: number): string =>
      Array.from({ length: this.width }, (_, x) => (this.get(x, y) ? '#' : '.')).join('');
    return Array.from({ length: this.height }, (_, y) => row(y)).join('\n');
  }

  /** @internal */
  remapped(_name: string, source: Source, inverts = false): Frame {
    return new Frame(this, remap(this, source, Number(inverts)));
  }
}
