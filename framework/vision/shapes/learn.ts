/** Makes a calibration of a survey, and proves that each element can be seen by itself. */
import { median } from '../../base/averages';
import { RigError } from '../../base/errors';
import { shapedNodes, type Surface } from '../../glass/surface';
import { CLIPPED, GLARE, measureLevels } from '../level/levels';
import { distance, type Point } from '../mapping';
import { linear, type Photo } from '../photo';
import type { Photograph } from '../reading';
import { lightAt, ShapeReader } from './reader';
import { wiringOf, type Element, type ShapeCalibration } from './stored';
import { changeAt, pictureOf, unclear, type Patch, type Survey } from './survey';

/** The points of an element that are kept, and the fewest that it can be read by. */
const [MOST_POINTS, LEAST_POINTS] = [24, 4];
/** An element with less of the usual depth than this would have its weakness learnt. */
const LEAST_DEPTH = 0.6;
/** No plan measures the contrast of segment glass, so a faint module must not set the levels for the rest. */
const LEAST_CONTRAST = 1.7;
const DIRECTIONS = Array.from({ length: 16 }, (_, i): Point => [
  Math.cos((Math.PI * i) / 8),
  Math.sin((Math.PI * i) / 8),
]);

const rounded = (point: Point): Point => [Number(point[0].toFixed(1)), Number(point[1].toFixed(1))];

/** Its furthest point in each direction, moved `out` further. */
function outlineOf(area: readonly Point[], out: number): Point[] {
  return DIRECTIONS.map(([dx, dy]) => {
    const [x, y] = area.reduce((a, b) => (b[0] * dx + b[1] * dy > a[0] * dx + a[1] * dy ? b : a));
    return rounded([x + out * dx, y + out * dy]);
  });
}

/** Spread evenly, by steps of the golden ratio, which no row's length keeps time with. */
function someOf(points: readonly Point[]): readonly Point[] {
  if (points.length <= MOST_POINTS) return points;
  return Array.from({ length: MOST_POINTS }, (_, i) => points[Math.floor(((i * 0.618034) % 1) * points.length)]);
}

/** `whole` has the dots driven too. */
function elementOf({ node, centre, area, core }: Patch, channel: number, seen: Survey, whole: Photo): Element {
  const { blank, filled } = seen;
  const points = someOf(core);
  const [off, on] = [blank, filled].map((photo) => median(lightAt(photo, channel, points)));
  const placeOf = ([x, y]: Point): number => 3 * (Math.floor(y) * blank.width + Math.floor(x)) + channel;
  const change = median(points.map((point) => changeAt(blank, filled, placeOf(point))));
  const isBare = ([x, y]: Point): boolean =>
    Math.min(x, y, blank.width - x, blank.height - y) > 1 &&
    changeAt(blank, whole, placeOf([x, y])) < change / 8 &&
    Math.abs(linear(blank.data[placeOf([x, y])]) - off) < Math.abs(on - off) / 4;
  const size = Math.max(...outlineOf(area, 2).map((point) => distance(point, centre)));
  const around = [0.5, 0.8, 1.2, 1.8].flatMap((share) => outlineOf(area, 2 + share * size));
  const bare = around.filter(isBare).slice(0, MOST_POINTS);
  const beside = bare.length >= LEAST_POINTS ? bare : [];
  const ground = beside.length > 0 ? median(lightAt(blank, channel, beside)) : off;
  return { node, centre: rounded(centre), outline: outlineOf(area, 2), points, beside, off, on, ground };
}

/** Groups in which no two elements are near enough for one's blur or shadow to stand in for the other. */
function farApart(elements: readonly Element[]): Element[][] {
  const radii = new Map(
    elements.map((each) => [each, Math.max(...each.outline.map((point) => distance(point, each.centre)))]),
  );
  const areNear = (a: Element, b: Element): boolean =>
    distance(a.centre, b.centre) < 1.5 * ((radii.get(a) ?? 0) + (radii.get(b) ?? 0));
  const groups: Element[][] = [];
  for (const element of elements) {
    const group = groups.find((members) => !members.some((member) => areNear(member, element)));
    if (group) group.push(element);
    else groups.push([element]);
  }
  return groups;
}

function checkLight(surface: Surface, elements: readonly Element[]): void {
  const usual = (state: 'off' | 'on'): Float32Array =>
    new Float32Array(4).fill(median(elements.map((element) => element[state])));
  measureLevels(usual('off'), usual('on'), { kind: 'mono', width: 2, height: 2, polarity: surface.polarity });
  const depths = elements.map(({ off, on }) => (off - on) / Math.max(off, on));
  const contrast = 1 / (1 - Math.abs(median(depths)));
  if (!surface.lattice && contrast < LEAST_CONTRAST) {
    throw new RigError(
      `the contrast is only ${contrast.toFixed(2)} to 1, where segments need ${LEAST_CONTRAST}. Check the drive voltage and that it is in focus, and calibrate on a good module`,
    );
  }
  const faint = elements.find((_, i) => !(depths[i] / median(depths) > LEAST_DEPTH));
  if (!faint) return;
  throw new RigError(
    `${surface.nameOf(...faint.node)} has much less contrast than the rest: there is glare on it, it is too small for the camera, or this module is too faulty to calibrate on`,
  );
}

/** Glare that hides an element must not be taken for its fault. */
function checkNoGlare({ blank, filled, patches }: Survey, channel: number): void {
  const isClipped = (point: Point): boolean =>
    [blank, filled].every((photo) => lightAt(photo, channel, [point])[0] > CLIPPED);
  const around = patches.flatMap(({ area }) => [0.5, 1].flatMap((by) => outlineOf(area, by * Math.sqrt(area.length))));
  if (around.filter(isClipped).length >= LEAST_POINTS) throw new RigError(GLARE);
}

export async function learnShapes(
  surface: Surface,
  channel: number,
  seen: Survey,
  photograph: Photograph,
): Promise<ShapeCalibration> {
  const { patches } = seen;
  const small = patches.find(({ core }) => core.length < LEAST_POINTS);
  if (small) throw unclear(`${surface.nameOf(...small.node)} covers too few photo pixels`);
  checkNoGlare(seen, channel);
  const nodes = shapedNodes(surface);
  const whole = surface.lattice ? await photograph(pictureOf(surface, nodes, true)) : seen.filled;
  const elements = patches.map((patch) => elementOf(patch, channel, seen, whole));
  if (elements.length > 0) checkLight(surface, elements);

  // Each is shown lit among dark ones, and dark among lit ones.
  const reader = new ShapeReader(surface, channel, elements);
  for (const group of farApart(elements)) {
    const alone = group.map(({ node }) => node);
    const others = nodes.filter((node) => !alone.some((each) => each.join() === node.join()));
    for (const picture of [pictureOf(surface, alone), pictureOf(surface, others, true)]) {
      const { frame, doubtful } = reader.read(await photograph(picture));
      const unseen = elements.find(({ node }) => doubtful.get(...node) || frame.get(...node) !== picture.get(...node));
      if (unseen) throw unclear(`${surface.nameOf(...unseen.node)} cannot be told from its neighbours`);
    }
  }
  return { wiring: wiringOf(surface), elements };
}
