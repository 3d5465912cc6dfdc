/** Finds the picture that a program showed, where it blanks the glass as it ends. */
import type { Violation } from '../bus/findings';
import type { CycleSink } from '../bus/pins/decoder';
import type { Tap } from '../bus/pins/tap';
import type { Span, Words } from '../bus/port';
import type { BusEvent, EventKind } from '../bus/trace';
import { asOnPins } from '../chips/abilities';
import type { Module } from '../chips/family';
import type { Device } from '../faults/device';
import type { Image } from '../glass/colour-frame';
import type { Player } from './player';

/** A gap this long is a pause, in which a person sees the glass. */
const PAUSE_MS = 200;
/** A program that pauses for longer with the glass blank was showing a blank. */
const MOST_IDLE_MS = 1000;
/** How much of the end of the traffic is kept, and how many pixels are drawn to search it. */
const MOST_STEPS = 200_000;
const MOST_WORDS = 16_000_000;
const MOST_PIXELS = 50_000_000;
const MOST_LOOKS = 2000;
/** On a colour controller, data up to this long after a command is taken for its parameters. */
const PARAMETERS = 16;
const SPACE = 0x20;

interface Step {
  readonly event?: BusEvent;
  readonly isLit?: boolean;
  /** The pause before it, or 0. */
  readonly pauseMs: number;
  /** Whether it is data that draws something, or that can only erase. */
  readonly effect?: 'draws' | 'erases';
}

function play(device: Device, { event, isLit }: Step): void {
  if (event) device.play(event, event.answered ? undefined : event.words);
  else asOnPins(device.model)?.light(isLit === true);
}

function isBlank({ pixels }: Image): boolean {
  return !pixels.some(Boolean);
}

function changeOf({ pixels: from }: Image, { pixels: to }: Image): 'gained' | 'lost' | undefined {
  let change: 'lost' | undefined;
  for (let i = 0; i < to.length; i++) {
    if (to[i] & ~from[i]) return 'gained';
    if (to[i] !== from[i]) change = 'lost';
  }
  return change;
}

/** Stands in front of a player, and keeps the end of the traffic. */
export class Blanking implements CycleSink {
  private steps: Step[] = [];
  private words = 0;
  private dataRun = 0;
  private lastMs?: number;
  /** Two modules that have had the traffic before `steps`: one to search with, and one to stop at what it finds. */
  private behind?: [Device, Device];

  constructor(
    private readonly module: Module,
    private readonly player: Player,
    private readonly fresh: () => Device,
    private readonly nowMs: () => number = () => performance.now(),
  ) {}

  take(kind: EventKind, words: Words, span: Span, chips: number, line = 0): void {
    const cycle = this.player.cycles;
    this.player.take(kind, words, span, chips, line);
    const { colour, cells } = this.module.info;
    if (kind === 'command') this.dataRun = 0;
    if (kind === 'data') this.dataRun += words.length;
    const isPixels = kind === 'data' && (!colour || this.dataRun > PARAMETERS);
    const isEmpty = words.every((word) => word === 0 || (cells && word === SPACE));
    const effect = kind === 'data' && isEmpty ? 'erases' : isPixels ? 'draws' : undefined;
    const event = { ...span, kind, words: words.slice(), chips, cycle, line };
    this.keep({ event, pauseMs: this.pause(), effect });
  }

  report(violation: Violation, at: number): void {
    this.player.report(violation, at);
  }

  overhear(tap: Tap): void {
    this.player.overhear(tap);
  }

  light(isLit: boolean): void {
    this.player.light(isLit);
    this.keep({ isLit, pauseMs: this.pause() });
  }

  /** Call it once, when the program has ended. Gives the module as it was before the blanking, if there was one. */
  before(): Device | undefined {
    let idleMs = this.pause();
    if (!isBlank(this.player.device.picture())) return undefined;
    const [scout, kept] = this.devices();
    const found = this.search(scout);
    if (!found || !isBlank(scout.picture())) return undefined;
    const after = this.steps.slice(found.blankFrom);
    for (const { pauseMs } of after) idleMs += pauseMs;
    // A program that goes on to draw meant to show something else.
    if (idleMs > MOST_IDLE_MS || after.some(({ effect }) => effect === 'draws')) return undefined;
    for (const step of this.steps.slice(0, found.shownUntil)) play(kept, step);
    return kept;
  }

  private pause(): number {
    const now = this.nowMs();
    const gap = now - (this.lastMs ?? now);
    this.lastMs = now;
    return gap < PAUSE_MS ? 0 : gap;
  }

  private devices(): [Device, Device] {
    return (this.behind ??= [this.fresh(), this.fresh()]);
  }

  private keep(step: Step): void {
    this.steps.push(step);
    this.words += step.event?.words.length ?? 0;
    if (this.steps.length <= MOST_STEPS && this.words <= MOST_WORDS) return;
    for (const old of this.steps.splice(0, Math.ceil(this.steps.length / 8))) {
      for (const device of this.devices()) play(device, old);
      this.words -= old.event?.words.length ?? 0;
    }
  }

  /** The numbers of steps after which the glass is worth a look. Within a run of like data it is not. */
  private stops(): Set<number> {
    const { steps } = this;
    const { width, height } = this.module.info;
    const stops = steps.flatMap(({ effect, pauseMs }, i) =>
      effect && effect === steps[i - 1]?.effect && pauseMs === 0 ? [] : [i],
    );
    return new Set([...stops, steps.length].slice(-Math.min(MOST_LOOKS, Math.ceil(MOST_PIXELS / (width * height)))));
  }

  /** Where the last picture began to go, and where it was gone. It may be dimmed first, or erased a part at a time. */
  private search(scout: Device): { shownUntil: number; blankFrom: number } | undefined {
    const { steps } = this;
    const stops = this.stops();
    let found: { shownUntil: number; blankFrom: number } | undefined;
    let last: { at: number; frame: Image; isBlank: boolean; isHidden: boolean } | undefined;
    let dimmedAt: number | undefined;
    let erasedAt: number | undefined;
    for (let at = 0; at <= steps.length; at++) {
      if (at > 0) play(scout, steps[at - 1]);
      if (!stops.has(at)) continue;
      const frame = scout.picture();
      const look = { at, frame, isBlank: isBlank(frame), isHidden: scout.obscurity() !== undefined };
      if (last) {
        const { effect, pauseMs, event } = steps[last.at];
        const change = changeOf(last.frame, frame);
        if (change === 'gained' || (change && effect === 'draws') || pauseMs > 0 || last.isBlank)
          dimmedAt = erasedAt = undefined;
        if (!look.isHidden && !look.isBlank) dimmedAt = undefined;
        if (look.isHidden && !last.isHidden) dimmedAt = last.at;
        if (change === 'lost' && event?.kind === 'data' && effect !== 'draws') erasedAt ??= last.at;
        if (look.isBlank && !last.isBlank) {
          const from = Math.min(last.at, dimmedAt ?? at, event?.kind === 'data' ? (erasedAt ?? at) : at);
          found = effect === 'draws' ? undefined : { shownUntil: from, blankFrom: at };
        }
      }
      last = look;
    }
    return found;
  }
}
