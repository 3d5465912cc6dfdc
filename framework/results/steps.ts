/** The glass after each row of a trace, found by playing the trace again. */
import { reportShare } from '../base/progress';
import type { Trace } from '../bus/trace';
import { asSpeller } from '../chips/abilities';
import type { Module } from '../chips/family';
import { bytesOf } from '../compare/compare';
import type { Device } from '../faults/device';
import type { Image } from '../glass/colour-frame';
import { encodeChanges } from './changes';
import type { TraceRow } from './record';
import { Rerun } from './rerun';

interface Budget {
  readonly bytes: number;
  readonly ms: number;
}

const BUDGET: Budget = { bytes: 24_000_000, ms: 15_000 };

/** On a sound colour module, whose pictures are slow to make, these only wait, look, or say where pixels will go. */
const STILL = /^(wait |select |read,|status |(columnAddress|pageAddress|(write|read)Memory(Continue)?|get)\()/;

export interface Recording {
  readonly module: Module;
  readonly trace: Trace;
  /** What it was played into. */
  readonly device: Device;
  /** A device as that one was before the traffic, with the same faults. */
  readonly fresh: () => Device;
}

interface Look {
  readonly pixels: Image['pixels'];
  readonly text?: string[];
}

function lookAt(device: Device): Look {
  return { pixels: device.frame().pixels, text: asSpeller(device.model)?.lettering().text() };
}

function hasSameText(a: Look, b: Look): boolean {
  return JSON.stringify(a.text) === JSON.stringify(b.text);
}

function areAlike(a: Look, b: Look): boolean {
  return hasSameText(a, b) && Buffer.compare(bytesOf(a), bytesOf(b)) === 0;
}

/** Adds the glass to each row. The first row's changes are from the picture of a fresh device. */
export function withGlass(rows: readonly TraceRow[], recording: Recording, budget: Budget = BUDGET): TraceRow[] {
  if (rows.length === 0) return [];
  const { module, trace, device, fresh } = recording;
  const { bus, colour } = module.info;
  const deadline = performance.now() + budget.ms;
  const rerun = new Rerun(fresh(), trace, bus, 0);
  let opposite: Rerun | undefined;
  /** The glass is known where it is the same whether the lost words were all zeros or all ones. */
  const look = (next?: TraceRow): Look | undefined => {
    rerun.playUntil(next);
    const seen = lookAt(rerun.device);
    if (!rerun.hasGuessed) return seen;
    (opposite ??= new Rerun(fresh(), trace, bus, 1)).playUntil(next);
    return areAlike(seen, lookAt(opposite.device)) ? seen : undefined;
  };

  const start = { pixels: rerun.device.frame().pixels };
  let shown: Look = start;
  let bytes = 0;
  const show = (seen: Look): Partial<TraceRow> => {
    if (areAlike(shown, seen)) return {};
    const changes = encodeChanges(shown.pixels, seen.pixels, colour);
    const shows = hasSameText(shown, seen) ? undefined : seen.text;
    [shown, bytes] = [seen, bytes + changes.length];
    return { changes: Buffer.from(changes).toString('base64') || undefined, shows };
  };

  const canSkip = colour && device.given.length === 0;
  let unknown: TraceRow['unknown'];
  const steps = rows.slice(0, -1).map((row, index): TraceRow => {
    reportShare(index, rows.length);
    if (canSkip && STILL.test(row.text)) return { ...row, unknown };
    const isSpent = bytes >= budget.bytes || performance.now() >= deadline;
    const seen = isSpent ? undefined : look(rows[index + 1]);
    unknown = isSpent ? 'budget' : seen ? undefined : 'lost';
    return { ...row, unknown, ...(seen && show(seen)) };
  });

  const [final, replayed] = [lookAt(device), look()];
  const isTrue = !replayed || areAlike(replayed, final);
  if (!isTrue) shown = start;
  const earlier = isTrue ? steps : rows.slice(0, -1).map((row): TraceRow => ({ ...row, unknown: 'diverged' }));
  return [...earlier, { ...rows[rows.length - 1], ...show(final) }];
}
