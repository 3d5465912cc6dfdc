/** Lines that are driven, but less far than the rest, as a poor bond leaves them. */
import { median } from '../base/averages';
import { capitalised } from '../base/words';
import type { Size } from '../glass/transformable';
import type { Defect } from './defects';
import type { Advisor } from './diagnose';

/** As shares of the lines around it. Under the first a line is open. */
const WEAK = { least: 0.22, most: 0.8 };
const REACH = 6;

export interface WeakLine extends Defect {
  covers(x: number, y: number): boolean;
}

/** `levels` are of a filled glass, from 0 for off to 1 for driven. */
export function findWeakLines(levels: Float32Array, { width, height }: Size, advisor: Advisor): WeakLine[] {
  return (['column', 'row'] as const).flatMap((line) => {
    const [count, length, next, along] = line === 'column' ? [width, height, 1, width] : [height, width, width, 1];
    const lines = Array.from({ length: count }, (_, index) =>
      Float32Array.from({ length }, (_, n) => levels[index * next + n * along]).sort(),
    );
    const usual = lines.map(median);
    return lines.flatMap((sorted, index): WeakLine[] => {
      const around = median(usual.slice(Math.max(0, index - REACH), index + REACH + 1));
      const share = usual[index] / around;
      // One that is open for part of its length is faint nowhere.
      const isEven = sorted[Math.floor(0.8 * length)] - sorted[Math.floor(0.2 * length)] < 0.5 * around;
      if (!(around > 0.5 && isEven && share > WEAK.least && share < WEAK.most)) return [];
      const message = `${capitalised(line)} ${index} is weak, at about ${10 * Math.round(10 * share)} % of the others: look at the bond of ${advisor.outputOf(line, index)}.`;
      return [{ id: `weak-${line}:${index}`, message, covers: (x, y) => (line === 'column' ? x : y) === index }];
    });
  });
}
