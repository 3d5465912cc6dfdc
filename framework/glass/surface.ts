/** Every kind of glass as one thing: elements with places. An element's x and y are its pixel in a frame. */
import { outlinesOf, type Drawing } from './segment-outlines';
import { elementAt, elementsOf, type SegmentGlass } from './segments';
import type { Size } from './transformable';

export type Polarity = 'dark-on-light' | 'light-on-dark';

/** Dots in blocks, each of this many dots. Unbroken glass is one block, and has no `gap`. */
export interface Lattice {
  readonly columns: number;
  readonly rows: number;
  readonly dots: readonly [across: number, down: number];
  /** Between blocks, in dots. */
  readonly gap?: readonly [x: number, y: number];
}

/** Character cells. */
export type Cells = Required<Lattice>;

export interface Surface extends Size {
  readonly colour: boolean;
  readonly polarity: Polarity;
  /** Where its dots lie. Elements beyond it, as those of an icon line are, have shapes of their own. */
  readonly lattice?: Lattice;
  /** The shapes of its elements off the lattice, where they are known. */
  readonly drawing?: Drawing;
  /** What one element is called. */
  readonly noun: string;
  nameOf(x: number, y: number): string;
}

/** A glass as a module's facts have it, and as records store it. */
interface GlassFacts extends Size {
  readonly colour?: boolean;
  readonly polarity: Polarity;
  readonly cells?: Cells;
  readonly segments?: SegmentGlass;
}

export function surfaceOf({ width, height, icons, colour = false, polarity, cells, segments }: GlassFacts): Surface {
  const common = { width, height, icons, colour, polarity };
  if (!segments) {
    const lattice = cells ?? { columns: 1, rows: 1, dots: [width, icons ? height - 1 : height] };
    return { ...common, lattice, noun: 'pixel', nameOf: (x, y) => `Pixel ${x},${y}` };
  }
  const elements = elementsOf(segments);
  const nameOf = (x: number, y: number): string =>
    [`SEG ${x}, common ${y}`, elementAt(elements, x, y)?.name].filter(Boolean).join(', ');
  return {
    ...common,
    drawing: elements.length > 0 ? outlinesOf(segments, common) : undefined,
    noun: 'segment',
    nameOf,
  };
}
