/** Every kind of glass as one thing: elements with places. An element's x and y are its pixel in a frame. */
import { outlinesOf, type Drawing } from './segment-outlines';
import { elementAt, elementsOf, type Node, type SegmentGlass } from './segments';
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
  /** Whether the glass has an element for this pixel of a frame. An output may be wired to nothing. */
  has(x: number, y: number): boolean;
}

/** A glass as a module's facts have it, and as records store it. */
interface GlassFacts extends Size {
  readonly colour?: boolean;
  readonly polarity: Polarity;
  readonly cells?: Cells;
  readonly segments?: SegmentGlass;
  /** The columns that have an icon, where not all do. */
  readonly iconColumns?: readonly number[];
}

export function surfaceOf(facts: GlassFacts): Surface {
  const { width, height, icons, colour = false, polarity, cells, segments, iconColumns } = facts;
  const common = { width, height, icons, colour, polarity };
  if (!segments) {
    const lattice = cells ?? { columns: 1, rows: 1, dots: [width, icons ? height - 1 : height] };
    const isIcon = (y: number): boolean => !!icons && y === height - 1;
    return {
      ...common,
      lattice,
      noun: 'pixel',
      nameOf: (x, y) => `${isIcon(y) ? 'Icon' : 'Pixel'} ${x},${y}`,
      has: (x, y) => !isIcon(y) || (iconColumns?.includes(x) ?? true),
    };
  }
  const elements = elementsOf(segments);
  const nameOf = (x: number, y: number): string =>
    [`SEG ${x}, common ${y}`, elementAt(elements, x, y)?.name].filter(Boolean).join(', ');
  return {
    ...common,
    drawing: elements.length > 0 ? outlinesOf(segments, common) : undefined,
    noun: 'segment',
    nameOf,
    has: (x, y) => elements.length === 0 || !!elementAt(elements, x, y),
  };
}

/** The pixels of a frame that are off the lattice, row by row: those of an icon line, or all of a segment glass. */
export function shapedNodes({ width, height, lattice, icons }: Surface): Node[] {
  const rows = lattice ? Number(icons ?? false) : height;
  return Array.from({ length: width * rows }, (_, i) => [i % width, height - rows + Math.floor(i / width)]);
}
