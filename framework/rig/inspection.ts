/** Shows patterns on a module, and names what is wrong with it. */
import type { ModuleInfo } from '../chips/family';
import { asMono, compare, countOn } from '../compare/compare';
import type { Comparison, Precision } from '../compare/compare';
import { findDefects } from '../compare/defects';
import type { Defect } from '../compare/defects';
import type { Advisor } from '../compare/diagnose';
import { ColourFrame, inColour } from '../glass/colour-frame';
import type { Image } from '../glass/colour-frame';
import { Frame } from '../glass/frame';
import type { Pattern } from '../glass/pattern';
import { patterns } from '../glass/patterns';
import { judgeColour } from '../vision/calibrated/colour-judge';
import { WEAKEST } from '../vision/calibrated/mono-reader';
import type { MonoReading } from '../vision/reading';
import { median } from '../vision/statistics';
import type { Sight } from './adapter';

/** Each pixel is seen on and off, among like neighbours and among unlike ones. */
const PATTERNS: readonly Pattern[] = [
  patterns.filled(),
  patterns.blank(),
  patterns.checkerboard(),
  patterns.checkerboard().inverted(),
];

const COLOUR_FIELDS = [0xff0000, 0x00ff00, 0x0000ff].map((colour) => patterns.solid(colour));

export interface Trial {
  readonly pattern: Pattern<Image>;
  readonly sight: Sight;
  /** A camera leaves the icon line out. */
  readonly judged?: Frame;
  readonly comparison: SightComparison;
}

/** A defect when the pixels that should be driven stand out from the rest, but too faintly to read. */
export function weakContrast(expected: Image, { levels }: MonoReading): Defect | undefined {
  const driven = levels.filter((_, i) => expected.pixels[i] === 1);
  const strength = median(driven);
  const isEven = driven.filter((level) => level > 0.1 && level < WEAKEST + 0.1).length > 0.8 * driven.length;
  if (driven.length < 16 || !isEven || strength >= WEAKEST) return undefined;
  const message = `The contrast is weak: driven pixels reach ${Math.round(100 * strength)} % of the calibrated level. Check the drive voltage.`;
  return { id: 'weak-contrast', message };
}

export interface SightComparison extends Comparison<Image> {
  /** The pixels that were to be judged, but that a camera cannot vouch for. They are not in `judged`. */
  readonly doubtful?: Frame;
}

function combined(a: Frame, b: Frame | undefined, merge: (a: number, b: number) => number): Frame {
  return new Frame(
    a,
    a.pixels.map((pixel, i) => merge(pixel, b?.pixels[i] ?? 1)),
  );
}

/** Compares by the measure that the sight allows: every bit, or for colour through a camera, by regions. */
export function compareSight(expected: Image, sight: Sight, scope?: Frame, precision?: Precision): SightComparison {
  const { value: actual, view } = sight;
  const regions =
    view && expected instanceof ColourFrame && actual instanceof ColourFrame
      ? judgeColour(expected, actual)
      : undefined;
  const unsure = regions?.doubtful ?? sight.doubtful;
  const inScope = unsure && combined(unsure, scope, (a, b) => a & b);
  const doubtful = inScope && countOn(inScope) > 0 ? inScope : undefined;
  let judged = regions ? combined(regions.judged, scope, (a, b) => a & b) : scope;
  if (doubtful) judged = combined(doubtful, judged, (a, b) => (1 - a) & b);
  if (!regions || !judged) return { ...compare(expected, actual, judged, precision), doubtful };
  const wrong = combined(regions.wrong, judged, (a, b) => a & b);
  return { expected, actual, judged, judgedPixels: countOn(judged), wrong, wrongPixels: countOn(wrong), doubtful };
}

export async function inspect(
  module: ModuleInfo,
  see: (picture: Image) => Promise<Sight>,
  advisor: () => Advisor,
): Promise<{ defects: Defect[]; trials: Trial[] }> {
  const trials: Trial[] = [];
  for (const pattern of module.colour ? [...COLOUR_FIELDS, ...PATTERNS] : PATTERNS) {
    // A camera cannot judge single colour pixels among unlike ones.
    if (module.colour && trials[0]?.sight.view && pattern.name.startsWith('checkerboard')) continue;
    const drawn = pattern.render(module);
    const expected = module.colour ? inColour(drawn) : drawn;
    const sight = await see(expected);
    const judged = sight.view && module.icons ? Frame.from(module, (_, y) => y < module.glass.height) : undefined;
    trials.push({ pattern, sight, judged, comparison: compareSight(expected, sight, judged, advisor().precision) });
  }
  const [{ sight, comparison }] = trials;
  const weak = sight.reading && weakContrast(comparison.expected, sight.reading);
  const comparisons = trials.map((trial) => asMono(trial.comparison));
  return { defects: weak ? [weak] : findDefects(comparisons, advisor()), trials };
}
