import type { Size } from '../glass/transformable';

export type Box = [left: number, top: number, right: number, bottom: number];

/** The pixels that a defect spoils, by its id. Undefined for one of the whole module. */
export function placeOf(id: string, { width, height }: Size): Box | undefined {
  const [, x, y] = (/^(?:stuck-on|stuck-off|wrong-pixel):(\d+),(\d+)$/.exec(id) ?? []).map(Number);
  if (x !== undefined) return [x, y, x, y];
  const [, line, pair, index] = /^(?:open|stuck|short|weak)-(column|row)(s?):(\d+)$/.exec(id) ?? [];
  if (!line) return undefined;
  const [first, last] = [Number(index), Number(index) + pair.length];
  return line === 'column' ? [first, 0, last, height - 1] : [0, first, width - 1, last];
}
