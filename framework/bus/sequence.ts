/** Matches an expected sequence against traffic. Every way of filling the gaps is tried, in one pass a step. */
import { isTraffic, type Bounds, type Step, type TrafficStep } from './steps';
import type { Occurrence, Traffic } from './traffic';
import { bisect } from './words';

/** A step, and the gaps and waits that lead up to it. The last leg has no step: it leads to the traffic's end. */
export interface Leg extends Bounds {
  readonly lead: readonly Step[];
  readonly step?: TrafficStep;
  readonly open: boolean;
  readonly except: readonly TrafficStep[];
}

export interface SequenceMatch {
  readonly legs: readonly Leg[];
  /** Where each leg's step was found, as far as the sequence could be followed. */
  readonly found: readonly Occurrence[];
  readonly pass: boolean;
}

interface Path extends Occurrence {
  readonly before?: Path;
}

export function legsOf(steps: readonly Step[]): Leg[] {
  const legs: Leg[] = [];
  let lead: Step[] = [];
  for (const step of [...steps, undefined]) {
    if (step && !isTraffic(step)) {
      lead.push(step);
      continue;
    }
    const gaps = lead.filter((each) => each.step === 'gap');
    const waits = lead.filter((each) => each.step === 'wait');
    legs.push({
      lead,
      step,
      open: gaps.length > 0,
      except: gaps.flatMap((gap) => gap.except),
      // Waits in a row add up.
      least: waits.reduce((sum, each) => sum + each.least, 0),
      most: waits.length > 0 ? waits.reduce((sum, each) => sum + each.most, 0) : Infinity,
    });
    lead = [];
  }
  return legs;
}

/** Where a leg's step is, when it must start at this cycle. */
export function placeAt(leg: Leg, traffic: Traffic, start: number): Occurrence | undefined {
  const end = leg.step ? traffic.match(leg.step, start) : start === traffic.to.cycle ? start : undefined;
  return end === undefined ? undefined : { start, end };
}

export function placesOf(leg: Leg, traffic: Traffic): Iterable<Occurrence> {
  return leg.step ? traffic.occurrences(leg.step) : [{ start: traffic.to.cycle, end: traffic.to.cycle }];
}

/** The starts of what a leg's gap forbids, in order. */
export function forbiddenStarts(leg: Leg, traffic: Traffic): number[] {
  const starts = leg.except.flatMap((step) => Array.from(traffic.occurrences(step), ({ start }) => start));
  return starts.sort((a, b) => a - b);
}

export function isTimed({ least, most }: Bounds): boolean {
  return least > 0 || most < Infinity;
}

/** Extends paths, which are in order of their ends, by one leg. */
function advance(paths: readonly Path[], leg: Leg, traffic: Traffic): Path[] {
  const next: Path[] = [];
  const timed = isTimed(leg);
  const elapsed = (path: Path, start: number): number => (timed ? traffic.elapsed(path.end, start) : 0);
  if (!leg.open) {
    for (const before of paths) {
      const place = placeAt(leg, traffic, before.end);
      const time = place ? elapsed(before, place.start) : NaN;
      if (place && time >= leg.least && time <= leg.most) next.push({ ...place, before });
    }
    return next;
  }
  const forbidden = forbiddenStarts(leg, traffic);
  for (const place of placesOf(leg, traffic)) {
    // The latest path that leaves time enough is also the likeliest to be quick enough and clear of what is forbidden.
    const tooLate = (index: number): boolean =>
      paths[index].end > place.start || elapsed(paths[index], place.start) < leg.least;
    const before = paths[bisect(paths.length, tooLate) - 1];
    if (!before || elapsed(before, place.start) > leg.most) continue;
    const nextForbidden = forbidden[bisect(forbidden.length, (index) => forbidden[index] >= before.end)] ?? Infinity;
    if (nextForbidden >= place.start) next.push({ ...place, before });
  }
  return next;
}

/** The steps must account for all of the traffic, from its first cycle to its last. */
export function matchSequence(steps: readonly Step[], traffic: Traffic): SequenceMatch {
  const legs = legsOf(steps);
  let paths: Path[] = [{ start: traffic.from.cycle, end: traffic.from.cycle }];
  for (const leg of legs) {
    const next = advance(paths, leg, traffic);
    if (next.length === 0) break;
    paths = next;
  }
  const found: Occurrence[] = [];
  for (let path = paths[0]; path.before; path = path.before) found.unshift({ start: path.start, end: path.end });
  return { legs, found, pass: found.length === legs.length };
}
