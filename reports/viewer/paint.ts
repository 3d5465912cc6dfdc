/** Colours for stored pictures, and painting them as a glass. */
import type { ModuleRecord, StoredPicture } from '../../framework/results/record';

export type Bits = (x: number, y: number) => boolean;
export type Shader = (x: number, y: number) => string;

export interface View {
  readonly name: string;
  readonly shade: Shader;
  /** The colour between pixels. */
  readonly ground: string;
}

const GLASS = {
  'dark-on-light': { on: '#1b2419', off: '#c5d1b4', ground: '#ced9bf' },
  'light-on-dark': { on: '#eaf2ff', off: '#1f3fae', ground: '#1a369a' },
};
const IGNORED = { on: '#6b7077', off: '#9a9fa6' };
export const DIFFERENCE = {
  extra: '#ff5d5d',
  doubtful: '#c792ff',
  missing: '#4cc2ff',
  on: '#454c57',
  off: '#1a1e24',
  ignored: '#30333a',
};

export function bitsOf({ width, data }: StoredPicture): Bits {
  const [bytes, stride] = [atob(data), Math.ceil(width / 8)];
  return (x, y) => (bytes.charCodeAt(y * stride + (x >> 3)) & (0x80 >> (x & 7))) !== 0;
}

export function glassView(name: string, bits: Bits, polarity: ModuleRecord['polarity'], judged?: Bits): View {
  const colours = GLASS[polarity];
  const shade: Shader = (x, y) => (judged?.(x, y) === false ? IGNORED : colours)[bits(x, y) ? 'on' : 'off'];
  return { name, shade, ground: colours.ground };
}

export function differenceView(expected: Bits, actual: Bits, judged?: Bits, doubtful?: Bits): View {
  const shade: Shader = (x, y) => {
    if (judged?.(x, y) === false) return DIFFERENCE.ignored;
    if (doubtful?.(x, y)) return DIFFERENCE.doubtful;
    if (expected(x, y) === actual(x, y)) return actual(x, y) ? DIFFERENCE.on : DIFFERENCE.off;
    return actual(x, y) ? DIFFERENCE.extra : DIFFERENCE.missing;
  };
  return { name: 'Difference', shade, ground: '#12151a' };
}

export interface Window {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export function paint(canvas: HTMLCanvasElement, view: View, window: Window, cell: number): void {
  [canvas.width, canvas.height] = [window.width * cell, window.height * cell];
  const context = canvas.getContext('2d');
  if (!context) return;
  // Gaps between small pixels would only make moiré once the browser scales the canvas.
  const gap = cell >= 12 ? 1 : 0;
  context.fillStyle = view.ground;
  context.fillRect(0, 0, canvas.width, canvas.height);
  for (let y = 0; y < window.height; y++) {
    for (let x = 0; x < window.width; x++) {
      context.fillStyle = view.shade(window.x + x, window.y + y);
      context.fillRect(x * cell, y * cell, cell - gap, cell - gap);
    }
  }
}
