/** Glass whose elements are the strokes of digits, and icons. */

/** The top, then clockwise, then the middle and the decimal point. */
export const STROKES = ['a', 'b', 'c', 'd', 'e', 'f', 'g', 'dp'] as const;
export type Stroke = (typeof STROKES)[number];

/** An element's SEG output and its common, which are its x and y in a frame. */
export type Node = readonly [seg: number, common: number];

export type Digit = Readonly<Partial<Record<Stroke, Node>>>;

export interface SegmentGlass {
  /** From left to right. */
  readonly digits: readonly Digit[];
  readonly icons: Readonly<Record<string, Node>>;
}

interface Element {
  readonly name: string;
  readonly node: Node;
}

export function elementsOf({ digits, icons }: SegmentGlass): Element[] {
  return [
    ...digits.flatMap((digit, index) =>
      Object.entries(digit).map(([stroke, node]) => ({ name: `segment ${stroke} of digit ${index + 1}`, node })),
    ),
    ...Object.entries(icons).map(([icon, node]) => ({ name: `the icon ${JSON.stringify(icon)}`, node })),
  ];
}

export function elementAt<T extends { node: Node }>(elements: readonly T[], x: number, y: number): T | undefined {
  return elements.find(({ node }) => node[0] === x && node[1] === y);
}
