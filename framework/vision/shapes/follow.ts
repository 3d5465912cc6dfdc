/** Finds the elements again on another module, since each lies a little differently in a fixture. */
import { median } from '../../base/averages';
import type { Surface } from '../../glass/surface';
import type { Calibration, Element } from '../calibration';
import { glassCorners } from '../layout';
import { distance, fitMapping, project, unprojector, type Mapping, type Point } from '../mapping';
import { fitAffine, patchAt } from './arrangement';
import { faultsAmong } from './faults';
import { ShapeReader } from './reader';
import type { Survey } from './survey';

/**
 * Where the box of a glass with no dots lies now. The glass moves as one, so an element that lights in another's place
 * has no say, and is read where it should be.
 */
export function followBox({ layout, mapping, shapes }: Calibration, { patches }: Survey): Mapping {
  const pairs = (shapes?.elements ?? []).flatMap(({ node, centre }) => {
    const patch = patchAt(patches, node);
    return patch ? [[centre, patch.centre] as const] : [];
  });
  if (pairs.length === 0) return mapping;
  const [dx, dy] = [0, 1].map((axis) => median(pairs.map(([from, to]) => to[axis] - from[axis])));
  let move = ([x, y]: Point): Point => [x + dx, y + dy];
  for (let round = 0; round < 3; round++) {
    const misses = pairs.map(([from, to]) => distance(move(from), to));
    move = fitAffine(pairs.filter((_, i) => misses[i] <= 3 * median(misses) + 0.5));
  }
  const corners = glassCorners(layout);
  return fitMapping(
    corners,
    corners.map((corner) => move(project(mapping, ...corner))),
  );
}

/** `seen` is a survey of this module. It tells whether the elements that calibration could not place are faulty here too. */
export function openShapes(surface: Surface, calibration: Calibration, mapping: Mapping, seen?: Survey): ShapeReader {
  const { channel, shapes } = calibration;
  const toGlass = unprojector(calibration.mapping);
  const move = (point: Point): Point => project(mapping, ...toGlass(...point));
  const elements = (shapes?.elements ?? []).map((element): Element => {
    const [outline, points, beside] = [element.outline, element.points, element.beside].map((each) => each.map(move));
    return { ...element, centre: move(element.centre), outline, points, beside };
  });
  const reader = new ShapeReader(surface, channel, elements);
  if (!seen) return reader;
  return new ShapeReader(surface, channel, elements, faultsAmong(reader.unplaced, surface, seen));
}
