import { OperationLog } from '../bus/operations';
import { Trace } from '../bus/trace';
import type { TracePoint } from '../bus/trace';
import { Traffic } from '../bus/traffic';
import type { Display, Model, Module, ModuleInfo } from '../chips/family';
import { MS } from '../duration';
import { resolvePicture } from '../glass/picture';
import type { ModuleRecord } from '../results/record';
import { resetModel } from './adapter';
import type { Adapter, Connection } from './adapter';
import { TracedBus } from './traced-bus';

const POLL_NS = 5 * MS;

export function moduleRecord({ name, chip, bus, width, height, glass }: ModuleInfo): ModuleRecord {
  return { name, chip, bus: bus.kind, width, height, polarity: glass.polarity };
}

/** One test's time with one module. */
export class Session {
  readonly log: OperationLog;
  readonly bus: TracedBus;
  readonly display: Display;
  readonly start: TracePoint;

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
    this.display = shadow.createDriver(this.bus, (picture) => resolvePicture(picture, [module.info], folder));
    this.start = this.bus.here();
  }

  static async open(adapter: Adapter, module: Module, folder: string): Promise<Session> {
    const shadow = resetModel(module);
    return new Session(module, shadow, await adapter.open(module, shadow), folder);
  }

  mark(): TracePoint {
    const point = this.bus.here();
    this.shadow.mark(point.cycle);
    return point;
  }

  traffic(from: TracePoint = this.start): Traffic {
    return new Traffic(this.log, from, this.bus.here());
  }

  /**
   * Looks until a look is good or `withinNs` has passed on the module's clock, and gives the good look or the last
   * one made in time. Looking starts at once, while `judge` may still be loading its picture.
   */
  async watch<T>(look: () => T, judge: Promise<(seen: T) => boolean>, withinNs: number): Promise<T> {
    const { link, looksAreFree } = this.connection;
    const deadline = link.now() + withinNs;
    const looks: T[] = [];
    const lookAgain = (): void => {
      if (link.now() <= deadline && !this.bus.isClosed) looks.push(look());
    };
    // If the first look throws, nothing else would handle a rejection of the judge.
    judge.catch(() => undefined);
    let last = look();
    if (looksAreFree && withinNs > 0) this.bus.watchers.add(lookAgain);
    try {
      const isGood = await judge;
      if (isGood(last)) return last;
      for (;;) {
        for (last of looks.splice(0)) if (isGood(last)) return last;
        if (link.now() >= deadline || this.bus.isClosed) return last;
        await this.connection.idle(Math.min(POLL_NS, deadline - link.now()));
        lookAgain();
      }
    } finally {
      this.bus.watchers.delete(lookAgain);
    }
  }

  onClose(closer: () => void): void {
    this.closers.push(closer);
  }

  close(): void {
    this.bus.close();
    for (const closer of this.closers) closer();
    this.connection.close();
  }
}
