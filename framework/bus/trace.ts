import type { Span, Words } from './port';
import { allocateWords, bisect } from './words';

const KINDS = ['command', 'data', 'read', 'status', 'reset', 'select', 'wait'] as const;
export type EventKind = (typeof KINDS)[number];

/** A burst of like cycles, a reset pulse, a change of chip select, or a wait. */
export interface BusEvent extends Span {
  readonly kind: EventKind;
  /** A word a cycle. A reset or a select takes one place, and a wait none. */
  readonly words: Words;
  /** The position of its first cycle in the trace. */
  readonly cycle: number;
  /** The chips selected, as a mask. */
  readonly chips: number;
  /** The line of the file that it came from, or 0. */
  readonly line: number;
}

/** A point between two cycles. */
export interface TracePoint {
  readonly cycle: number;
  readonly event: number;
  readonly at: number;
}

const enum Column {
  Kind,
  Cycle,
  At,
  Until,
  Chips,
  Line,
  Count,
}

/** When the cycle at `offset` of a burst was. */
export function cycleTime(event: BusEvent, offset: number): number {
  return offset === 0 ? event.at : event.at + ((event.until - event.at) * offset) / (event.words.length - 1);
}

/** Everything that crossed the bus, with its times, in two typed arrays. */
export class Trace {
  private events = new Float64Array(64 * Column.Count);
  private pool: Words;
  eventCount = 0;
  cycleCount = 0;

  constructor(private readonly width: number) {
    this.pool = allocateWords(width, 2048);
  }

  add(kind: EventKind, words: Words, span: Span, chips: number, line = 0): BusEvent {
    const cycle = this.cycleCount;
    const row = this.eventCount * Column.Count;
    if (row === this.events.length) {
      const events = new Float64Array(row * 2);
      events.set(this.events);
      this.events = events;
    }
    if (cycle + words.length > this.pool.length) {
      const pool = allocateWords(this.width, Math.max(cycle + words.length, this.pool.length * 2));
      pool.set(this.pool);
      this.pool = pool;
    }
    this.pool.set(words, cycle);
    this.events[row + Column.Kind] = KINDS.indexOf(kind);
    this.events[row + Column.Cycle] = cycle;
    this.events[row + Column.At] = span.at;
    this.events[row + Column.Until] = span.until;
    this.events[row + Column.Chips] = chips;
    this.events[row + Column.Line] = line;
    this.eventCount += 1;
    this.cycleCount += words.length;
    return { kind, words, cycle, at: span.at, until: span.until, chips, line };
  }

  event(index: number): BusEvent {
    const row = index * Column.Count;
    const cycle = this.events[row + Column.Cycle];
    const end = index + 1 < this.eventCount ? this.events[row + Column.Count + Column.Cycle] : this.cycleCount;
    return {
      kind: KINDS[this.events[row + Column.Kind]],
      words: this.words(cycle, end),
      cycle,
      at: this.events[row + Column.At],
      until: this.events[row + Column.Until],
      chips: this.events[row + Column.Chips],
      line: this.events[row + Column.Line],
    };
  }

  /** The index of the event that holds a cycle. */
  eventAt(cycle: number): number {
    return bisect(this.eventCount, (index) => this.events[index * Column.Count + Column.Cycle] > cycle) - 1;
  }

  words(from: number, to: number): Words {
    return this.pool.subarray(from, to);
  }

  /** When one cycle began and ended. The two differ only for a pulse. */
  spanOf(cycle: number): Span {
    const event = this.event(this.eventAt(cycle));
    if (event.kind === 'reset') return event;
    const at = cycleTime(event, cycle - event.cycle);
    return { at, until: at };
  }
}
