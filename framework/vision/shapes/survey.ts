/** Finds where each element off the lattice lies, by lighting them all in coded groups. */
import { mean } from '../../base/averages';
import { RigError } from '../../base/errors';
import { Frame } from '../../glass/frame';
import type { Node } from '../../glass/segments';
import { shapedNodes, type Surface } from '../../glass/surface';
import type { Point } from '../mapping';
import { quantile } from '../numbers';
import type { Photo } from '../photo';
import type { Photograph } from '../reading';

/** A larger photograph is searched at about this many points across. */
const MOST_ACROSS = 1600;
/** A change smaller than this share of the level is noise. */
const LEAST_CHANGE = 0.05;
/** Of the step from blank to filled: what a code and its complement differ by on an element, and reach on a short. */
const CLEAR = 0.6;
/** An element's core changes by this share of its best at least, which leaves out its edge and its shadow. */
const CORE = 0.75;
const LEAST_SHORT_POINTS = 6;
/** Where more than this share of what changes answers to no code, an element that is not found is no fault of the module. */
const MOST_MUDDLED = 0.6;

export function unclear(what: string): RigError {
  return new RigError(
    `${what}: the picture is blurred, noisy or too small. Check the focus, and move the camera closer`,
  );
}

export interface Patch {
  readonly node: Node;
  readonly centre: Point;
  /** All that answers to its code, and the part of that which is clear of its edge. */
  readonly area: readonly Point[];
  readonly core: readonly Point[];
}

export interface Survey {
  readonly blank: Photo;
  readonly filled: Photo;
  readonly patches: readonly Patch[];
  /** All that changes clearly, whatever it belongs to. */
  readonly extent: readonly Point[];
  /** Elements that only light together. */
  readonly shorts: readonly (readonly Node[])[];
}

/** A picture of the whole glass with these elements driven, and all its dots or none. */
export function pictureOf(surface: Surface, nodes: readonly Node[], withDots = false): Frame {
  const frame = Frame.from(surface, (_, y) => withDots && !!surface.lattice && y < surface.height - 1);
  for (const [x, y] of nodes) frame.pixels[y * frame.width + x] = 1;
  return frame;
}

export function centreOf(points: readonly Point[]): Point {
  return [mean(points.map(([x]) => x)), mean(points.map(([, y]) => y))];
}

/** How far a pixel changes between two photographs, as a share of its level. */
export function changeAt(a: Photo, b: Photo, at: number): number {
  return Math.abs(a.data[at] - b.data[at]) / (a.data[at] + b.data[at] + 30);
}

/** The places in a photograph's data that change with the glass. */
function changing(blank: Photo, filled: Photo, channel: number, step: number): number[] {
  const { width, height } = blank;
  const places: number[] = [];
  for (let y = step; y < height - step; y += step) {
    for (let x = step; x < width - step; x += step) {
      const at = 3 * (y * width + x) + channel;
      if (changeAt(blank, filled, at) > LEAST_CHANGE) places.push(at);
    }
  }
  const usual = quantile(
    places.map((at) => changeAt(blank, filled, at)),
    0.8,
  );
  return places.filter((at) => changeAt(blank, filled, at) > 0.4 * usual);
}

/**
 * An element's code is its x and then its y, in binary. For each bit, the elements that have it are shown, and then the
 * rest. A sound element lights in one of the two, and elements that are shorted light in both where their codes differ.
 */
export async function survey(
  surface: Surface,
  channel: number,
  { blank, filled }: Pick<Survey, 'blank' | 'filled'>,
  photograph: Photograph,
): Promise<Survey> {
  const nodes = shapedNodes(surface);
  const bitsFor = (most: number): number => 32 - Math.clz32(most);
  const codeOf = ([x, y]: Node): number => x | ((y - nodes[0][1]) << bitsFor(surface.width - 1));
  const bits = Math.max(1, bitsFor(codeOf(nodes[nodes.length - 1])));
  const step = Math.ceil(Math.max(blank.width, blank.height) / MOST_ACROSS);
  const places = changing(blank, filled, channel, step);

  const [ones, both] = [new Int32Array(places.length), new Int32Array(places.length)];
  const clarity = new Float32Array(places.length).fill(Infinity);
  for (let bit = 1; bit < 1 << bits; bit <<= 1) {
    const shots: Photo[] = [];
    for (const wanted of [bit, 0]) {
      const lit = nodes.filter((node) => (codeOf(node) & bit) === wanted);
      shots.push(await photograph(pictureOf(surface, lit)));
    }
    if (shots.some(({ width, height }) => width !== blank.width || height !== blank.height))
      throw new RigError("the camera's pictures differ in size");
    places.forEach((at, i) => {
      const swing = filled.data[at] - blank.data[at];
      const set = (shots[0].data[at] - blank.data[at]) / swing;
      const clear = (shots[1].data[at] - blank.data[at]) / swing;
      const isBoth = Math.abs(set - clear) < 1 - CLEAR && Math.min(set, clear) > (1 + CLEAR) / 2;
      if (isBoth) both[i] |= bit;
      else clarity[i] = Math.min(clarity[i], Math.abs(set - clear));
      if (!isBoth && set > clear) ones[i] |= bit;
    });
  }

  // A place counts where those on all four sides of it answer alike, which noise and edges do not.
  const labels = new Map(places.flatMap((at, i) => (clarity[i] > CLEAR ? [[at, ones[i] + both[i] * 2 ** bits]] : [])));
  const sides = [3 * step, -3 * step, 3 * step * blank.width, -3 * step * blank.width];
  const groups = new Map<number, number[]>();
  places.forEach((at, i) => {
    const label = labels.get(at);
    if (label === undefined) return;
    if (!groups.has(label)) groups.set(label, []);
    groups.get(label)?.push(i);
  });
  const changed = new Set(places);
  const solid = places.filter((at) => sides.every((side) => changed.has(at + side)));
  if (solid.filter((at) => !labels.has(at)).length > MOST_MUDDLED * solid.length + 100)
    throw unclear('single elements cannot be told apart');
  const isInner = (i: number): boolean => sides.every((side) => labels.get(places[i] + side) === labels.get(places[i]));
  const pointOf = (i: number): Point => {
    const pixel = Math.floor(places[i] / 3);
    return [(pixel % blank.width) + 0.5, Math.floor(pixel / blank.width) + 0.5];
  };
  const strengthOf = (i: number): number => Math.min(1, clarity[i]) * changeAt(blank, filled, places[i]);

  const patches = nodes.flatMap((node): Patch[] => {
    const inner = groups.get(codeOf(node))?.filter(isInner) ?? [];
    if (inner.length === 0) return [];
    const best = quantile(inner.map(strengthOf), 0.9);
    const core = inner.filter((i) => strengthOf(i) >= CORE * best).map(pointOf);
    return [{ node, centre: centreOf(core), area: inner.map(pointOf), core }];
  });
  const isAtEdge = ([x, y]: Point): boolean => Math.min(x, y, blank.width - x, blank.height - y) < 4 * step;
  if (patches.some(({ area }) => area.some(isAtEdge)))
    throw new RigError(
      'the glass reaches the edge of the picture. Move the camera back, so that there is a margin all round',
    );
  const found = new Set(patches.map(({ node }) => node));
  const unfound = nodes.filter((node) => !found.has(node));
  const shorts = [...groups].flatMap(([label, members]) => {
    const [code, mask] = [label % 2 ** bits, Math.floor(label / 2 ** bits)];
    if (mask === 0 || members.filter(isInner).length < LEAST_SHORT_POINTS) return [];
    const tied = unfound.filter((node) => (codeOf(node) & ~mask) === code);
    const explains = (some: Node[]): boolean =>
      some.reduce((differing, node) => differing | (codeOf(node) ^ codeOf(some[0])), 0) === mask;
    // An output with no element is never found, so it is blamed only where the others do not suffice.
    return [tied.filter((node) => surface.has(...node)), tied].filter(explains).slice(0, 1);
  });
  const extent = places.flatMap((at, i) => (labels.has(at) && isInner(i) ? [pointOf(i)] : []));
  return { blank, filled, extent, patches, shorts };
}
