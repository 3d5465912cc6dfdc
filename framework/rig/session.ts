import { MS } from '../base/duration';
import { RigError } from '../base/errors';
import { capitalised } from '../base/words';
import { findingOf, type Finding, type Violation } from '../bus/findings';
import { OperationLog } from '../bus/operations';
import type { Tap } from '../bus/pins/tap';
import { Trace, type TracePoint } from '../bus/trace';
import { Traffic } from '../bus/traffic';
import { asColdStarter } from '../chips/abilities';
import { Inquest, inquestOf } from '../captures/causes';
import { CycleHead } from '../captures/causes/cycles';
import type { Display } from '../chips/display';
import type { Model, Module } from '../chips/family';
import { resetModel } from '../chips/modules';
import type { Defect } from '../compare/defects';
import type { Image } from '../glass/colour-frame';
import { resolvePicture } from '../glass/picture';
import type { Adapter, Connection, Sight } from './adapter';
import { inspect, type Trial } from './inspection';
import { Sleeps } from './sleeps';
import { TracedBus } from './traced-bus';

const POLL_NS = 5 * MS;
const HUNG_MS = 2000;

/** One test's time with one module. */
export class Session {
  readonly log: OperationLog;
  readonly bus: TracedBus;
  readonly display: Display;
  readonly start: TracePoint;
  /** Whether the test's own clocks tell an emulated module's time, so that a driver may spin on them. */
  sharesClock = false;
  /** Where traffic has come by pins. */
  tap?: Tap;
  /** Where firmware is loaded: runs it up to a time on the module's clock. */
  runHost?: (untilNs: number) => void;
  /** And what is wrong with it for now, which more of its traffic may put right. */
  standing?: () => Violation | undefined;
  /** On an emulated module. A real one has the real time. */
  readonly sleeps?: Sleeps;

  private readonly closers: (() => void)[] = [];

  private constructor(
    readonly module: Module,
    /** What the traffic implies. It can show that a test is wrong, but is never evidence that a module is right. */
    readonly shadow: Model,
    readonly connection: Connection,
    /** Where relative paths of pictures start. */
    readonly folder: string,
  ) {
    const trace = new Trace(module.info.bus.width);
    this.log = new OperationLog(trace, module.createDecoder());
    this.bus = new TracedBus(module, connection.link, trace, shadow);
    this.display = shadow.createDriver(this.bus, (picture) =>
      resolvePicture(picture, [module.info], folder, module.info.colour),
    );
    this.start = this.bus.here();
    if (connection.device)
      this.sleeps = new Sleeps({ now: () => connection.link.now(), passUntil: (ns) => this.bus.passUntil(ns) });
  }

  static async open(adapter: Adapter, module: Module, folder: string): Promise<Session> {
    const shadow = resetModel(module);
    return new Session(module, shadow, await adapter.open(module, shadow), folder);
  }

  mark(): TracePoint {
    const point = this.bus.here();
    this.shadow.log.mark(point.cycle);
    return point;
  }

  /** With their cause first, if the traffic is garbled. */
  findings(sinceCycle = 0): Finding[] {
    const { module, tap, log } = this;
    this.bus.catchUp();
    const findings = this.shadow.findings(sinceCycle);
    if (sinceCycle > 0) return findings;
    const standing = this.standing?.();
    if (tap) return inquestOf(module, tap).review(standing ? [findingOf(standing), ...findings] : findings);
    if (findings.every(({ severity }) => severity === 'note')) return findings;
    const head = new CycleHead(module);
    for (let index = 0; index < log.trace.eventCount && !head.isFull; index++) {
      const event = log.trace.event(index);
      head.take(event.kind, event.words, event, event.chips);
    }
    return new Inquest(module, head.cycles).review(findings);
  }

  traffic(from: TracePoint = this.start): Traffic {
    return new Traffic(this.log, from, this.bus.here());
  }

  /**
   * Looks until a look is good or `withinNs` has passed on the module's clock, and gives the good look or the last
   * one made in time. Looking starts at once, while `judge` may still be loading its picture.
   */
  async watch<T>(look: () => T | Promise<T>, judge: Promise<(seen: T) => boolean>, withinNs: number): Promise<T> {
    const { connection } = this;
    let polled = connection.lookTime();
    const deadline = polled + withinNs;
    const now = (): number => Math.max(polled, connection.lookTime());
    // If the first look throws, nothing else would handle a rejection of the judge.
    judge.catch(() => undefined);
    const first = look();
    const looks: (T | Promise<T>)[] = [];
    const lookAgain = (): void => {
      if (now() <= deadline && !this.bus.isClosed) looks.push(look());
    };
    if (connection.looksAreFree && withinNs > 0 && !this.runHost) this.bus.watchers.add(lookAgain);
    try {
      let last = await first;
      const isGood = await judge;
      while (!isGood(last)) {
        if (looks.length > 0) last = await (looks.shift() as T | Promise<T>);
        else if (now() >= deadline || this.bus.isClosed) break;
        else {
          const step = Math.min(POLL_NS, deadline - now());
          polled = now() + step;
          if (this.runHost) this.runHost(polled);
          else await this.sleeps?.idle(step / MS);
          await connection.idleUntil(polled).then(lookAgain);
        }
      }
      return last;
    } finally {
      this.bus.watchers.delete(lookAgain);
    }
  }

  /** What the rig sees of the glass, or else what the traffic implies, which is no evidence. */
  async see(): Promise<Sight> {
    const sight = await this.connection.observeFrame().catch((error: unknown) => this.bus.noteFault(error));
    return sight ?? { value: this.shadow.frame(), evidence: 'none' };
  }

  /** Starts the display afresh, and names the module's defects. */
  async inspect(narrow = (sight: Sight): Sight => sight): Promise<{ defects: Defect[]; trials: Trial[] }> {
    const wiring = this.bus.guarded(() => this.connection.checkWiring?.() ?? []);
    if (wiring.length > 0)
      return { defects: wiring.map(({ id, message }) => ({ id, message: `${capitalised(message)}.` })), trials: [] };
    await this.display.init();
    const see = (picture: Image): Promise<Sight> =>
      this.display.draw(picture).then(async () => narrow(await this.see()));
    return inspect(this.module.surface, see, () => this.shadow.advisor());
  }

  async cyclePower(offNs: number): Promise<void> {
    // The shadow knows the module only as every test finds it.
    if (this.log.trace.cycleCount > 0) throw new TypeError('dut.cyclePower must come before any traffic of its test');
    const { connection, shadow } = this;
    await connection.cyclePower(offNs).catch((error: unknown) => this.bus.noteFault(error));
    for (const model of [shadow, connection.device?.model]) asColdStarter(model)?.powerOn(connection.link.now());
  }

  onClose(closer: () => void): void {
    this.closers.push(closer);
  }

  close(): void {
    const { shootingSince = Infinity } = this.connection.eye ?? {};
    if (Date.now() - shootingSince > HUNG_MS)
      this.bus.fault ??= new RigError('the test ended while the camera had yet to answer: it may have hung');
    this.bus.close();
    this.sleeps?.close();
    for (const closer of this.closers) closer();
    this.connection.close();
  }
}
