/** Draws frames as text. */
import { Frame } from '../glass/frame';
import { cropped } from '../glass/region';
import type { Region } from '../glass/region';
import { difference } from './compare';
import type { Comparison } from './compare';

/** The bit of a Braille cell for each of its dots, by row and column. */
const BRAILLE_DOTS = [
  [0x01, 0x08],
  [0x02, 0x10],
  [0x04, 0x20],
  [0x40, 0x80],
];

function brailleRows(frame: Frame): string[] {
  const cell = (left: number, top: number): string => {
    let dots = 0;
    BRAILLE_DOTS.forEach((row, y) => row.forEach((bit, x) => (dots |= frame.get(left + x, top + y) ? bit : 0)));
    return String.fromCharCode(0x2800 + dots);
  };
  return Array.from({ length: Math.ceil(frame.height / 4) }, (_, row) =>
    Array.from({ length: Math.ceil(frame.width / 2) }, (_, column) => cell(column * 2, row * 4)).join(''),
  );
}

/** A frame in a titled box: one character a pixel when it is small, else Braille cells of 2x4 pixels. */
export function drawFrame(title: string, frame: Frame): string[] {
  const rows = frame.width <= 32 && frame.height <= 16 ? frame.toAscii().split('\n') : brailleRows(frame);
  const width = Math.max(rows[0].length, title.length + 2);
  return [
    `┌${` ${title} `.padEnd(width, '─')}┐`,
    ...rows.map((row) => `│${row.padEnd(width)}│`),
    `└${'─'.repeat(width)}┘`,
  ];
}

/** Expected, actual and wrong pixels, as many side by side as `columns` allows. */
export function drawComparison(comparison: Comparison, columns: number, region?: Region): string {
  const draw = (title: string, frame: Frame): string[] => drawFrame(title, region ? cropped(frame, region) : frame);
  const boxes = [
    draw('expected', comparison.expected),
    draw('actual', comparison.actual),
    draw('wrong', difference(comparison)),
  ];
  const abreast = Math.max(1, Math.floor(columns / (boxes[0][0].length + 1)));
  const lines: string[] = [];
  for (let first = 0; first < boxes.length; first += abreast) {
    const group = boxes.slice(first, first + abreast);
    lines.push(...group[0].map((_, row) => group.map((box) => box[row]).join(' ')));
  }
  return lines.join('\n');
}
