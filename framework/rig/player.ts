import { MS } from '../base/duration';
import { InputError } from '../base/errors';
import type { Finding, Violation } from '../bus/findings';
import type { CycleSink } from '../bus/pins/decoder';
import type { Tap } from '../bus/pins/tap';
import type { Link, Span, Words } from '../bus/port';
import { Trace, type EventKind } from '../bus/trace';
import { VirtualClock } from '../bus/virtual-clock';
import { Inquest, inquestOf } from '../captures/causes';
import { CycleHead } from '../captures/causes/cycles';
import { asOnPins } from '../chips/abilities';
import type { Module } from '../chips/family';
import { resetModel } from '../chips/modules';
import type { Device } from '../faults/device';
import { Frame } from '../glass/frame';
import { ModelPort } from './model-port';
import { TracedBus } from './traced-bus';

/** What a report or an export may hold. With neither, traffic of any length streams through. */
const MOST_EVENTS = 2_000_000;
const MOST_WORDS = 100_000_000;

/** Plays traffic that comes with its own times into an emulated module. */
export class Player implements CycleSink {
  /** Empty unless it is to be kept. */
  readonly trace: Trace;
  cycles = 0;
  /** When the latest traffic ended. */
  lastAt = 0;
  private readonly head: CycleHead;
  private tap?: Tap;

  constructor(
    private readonly module: Module,
    readonly device: Device,
    private keepsTrace: boolean | 'while-short',
  ) {
    this.trace = new Trace(module.info.bus.width, MOST_WORDS);
    this.head = new CycleHead(module);
  }

  take(kind: EventKind, words: Words, span: Span, chips: number, line = 0): void {
    const { at, until, paced, slack } = span;
    // The model goes first, so that the trace holds its answer to a read.
    const event = { kind, words, at, until, paced, slack, chips, cycle: this.cycles, line };
    this.device.play(event, span.answered ? undefined : words);
    this.cycles += words.length;
    this.lastAt = until;
    if (!this.tap) this.head.take(kind, words, span, chips);
    if (!this.keepsTrace) return;
    this.trace.add(kind, words, span, chips, line);
    if (this.trace.eventCount <= MOST_EVENTS) return;
    if (this.keepsTrace === true)
      throw new InputError('the traffic has over 2 million operations, which is the limit for --out and --export');
    this.keepsTrace = false;
  }

  report(violation: Violation, at: number): void {
    this.device.model.log.report(violation, { cycle: at === 0 ? 0 : Math.max(0, this.cycles - 1), at, line: 0 });
  }

  overhear(tap: Tap): void {
    this.tap = tap;
  }

  /** With their cause first, if the traffic is garbled. */
  findings(): Finding[] {
    const { module, tap } = this;
    return (tap ? inquestOf(module, tap) : new Inquest(module, this.head.cycles)).review(this.device.model.findings());
  }

  light(isLit: boolean): void {
    asOnPins(this.device.model)?.light(isLit);
  }

  /** Plays the start-up of lcdrig's own driver, so that it ends before time 0. */
  async assumeRunning(): Promise<void> {
    const { module } = this;
    const port = new ModelPort({ play: () => undefined }, new VirtualClock(module.cycleNs));
    const link: Link = Object.assign(port, { now: () => port.clock.now, wait: async (ns: number) => port.pause(ns) });
    const [trace, shadow] = [new Trace(module.info.bus.width), resetModel(module)];
    await shadow.createDriver(new TracedBus(module, link, trace, shadow), async () => new Frame(module.info)).init();
    const lead = link.now() + 10 * MS;
    for (let index = 0; index < trace.eventCount; index++) {
      const { kind, words, chips, at, until, paced } = trace.event(index);
      this.take(kind, words, { at: at - lead, until: until - lead, paced }, chips);
    }
  }
}
