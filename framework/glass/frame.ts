import { checkInteger, checkKeys } from '../input/arguments';

export interface Size {
  readonly width: number;
  /** All rows, the icon line included. */
  readonly height: number;
  /** Whether the last row is the icon line. */
  readonly icons?: boolean;
}

/** A move in pixels. Opposite directions cancel. */
export interface Move {
  left?: number;
  right?: number;
  up?: number;
  down?: number;
}

/** The rows of the dot matrix, without the icon line. */
export function dotRows(size: Size): number {
  return size.height - Number(size.icons ?? false);
}

export function modulo(value: number, range: number): number {
  return ((value % range) + range) % range;
}

function offsets(caller: string, move: Move): { dx: number; dy: number } {
  checkKeys(caller, move, ['left', 'right', 'up', 'down']);
  const distance = (key: keyof Move): number => checkInteger(`${caller}: ${key}`, move[key] ?? 0);
  return { dx: distance('right') - distance('left'), dy: distance('down') - distance('up') };
}

type Shader = (frame: Frame, x: number, y: number) => boolean;

/**
 * What frames and patterns have in common. Each transform returns a new picture.
 * As on the chip, inversion and vertical moves leave the icon line alone.
 */
export abstract class Transformable<Self> {
  /** @internal */
  protected abstract mapped(name: string, shader: Shader): Self;

  private dotsMapped(name: string, shader: Shader): Self {
    return this.mapped(name, (frame, x, y) => (y < dotRows(frame) ? shader(frame, x, y) : frame.get(x, y)));
  }

  inverted(): Self {
    return this.dotsMapped('inverted', (frame, x, y) => !frame.get(x, y));
  }

  /** Left and right exchanged. */
  mirroredX(): Self {
    return this.mapped('mirrored left to right', (frame, x, y) => frame.get(frame.width - 1 - x, y));
  }

  /** Top and bottom exchanged. */
  mirroredY(): Self {
    return this.dotsMapped('mirrored top to bottom', (frame, x, y) => frame.get(x, dotRows(frame) - 1 - y));
  }

  /** Moved, with what leaves one edge coming back at the other. */
  rolled(move: Move): Self {
    const { dx, dy } = offsets('rolled', move);
    return this.mapped('rolled', (frame, x, y) =>
      frame.get(modulo(x - dx, frame.width), y < dotRows(frame) ? modulo(y - dy, dotRows(frame)) : y),
    );
  }

  /** Moved, with blank pixels coming in behind. */
  shifted(move: Move): Self {
    const { dx, dy } = offsets('shifted', move);
    return this.mapped('shifted', (frame, x, y) =>
      y < dotRows(frame) ? y - dy < dotRows(frame) && frame.get(x - dx, y - dy) : frame.get(x - dx, y),
    );
  }
}

/** A mono picture of a fixed size. A pixel is on when it is driven, whatever the glass's polarity. */
export class Frame extends Transformable<Frame> implements Size {
  readonly width: number;
  readonly height: number;
  readonly icons: boolean;
  /** @internal One byte a pixel, 0 or 1, row by row. */
  readonly pixels: Uint8Array;

  /** @internal */
  constructor(size: Size, pixels?: Uint8Array) {
    super();
    this.width = checkInteger('width', size.width, 1, 4096);
    this.height = checkInteger('height', size.height, 1, 4096);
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
  protected mapped(_name: string, shader: Shader): Frame {
    return Frame.from(this, (x, y) => shader(this, x, y));
  }
}

/** A picture that takes the size of the glass it is used on. */
export class Pattern extends Transformable<Pattern> {
  /** @internal */
  constructor(
    readonly name: string,
    readonly render: (size: Size) => Frame,
  ) {
    super();
  }

  /** @internal */
  protected mapped(name: string, shader: Shader): Pattern {
    return new Pattern(`${this.name}, ${name}`, (size) => {
      const frame = this.render(size);
      return Frame.from(size, (x, y) => shader(frame, x, y));
    });
  }
}
