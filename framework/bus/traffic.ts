import type { Operation, OperationLog } from './operations';
import type { TrafficStep } from './steps';
import type { Trace, TracePoint } from './trace';
import { bisect } from './words';

/** A range of cycles, with `end` just past it. */
export interface Occurrence {
  readonly start: number;
  readonly end: number;
}

/** A stretch of the trace in which steps are looked for. */
export class Traffic {
  readonly trace: Trace;
  readonly operations: readonly Operation[];

  constructor(
    log: OperationLog,
    readonly from: TracePoint,
    readonly to: TracePoint,
  ) {
    this.trace = log.trace;
    this.operations = log.since(from);
  }

  /** The index of the operation that holds a cycle, or the number of operations when it is past the end. */
  operationAt(cycle: number): number {
    const { operations } = this;
    return bisect(operations.length, (index) => operations[index].cycle + operations[index].count > cycle);
  }

  /** The time from the end of the cycle before `end` to the start of the cycle `start`. */
  elapsed(end: number, start: number): number {
    const left = end === this.from.cycle ? this.from.at : this.trace.spanOf(end - 1).until;
    const right = start === this.to.cycle ? this.to.at : this.trace.spanOf(start).at;
    return right - left;
  }

  /** Where the step ends if it starts at this cycle. */
  match(step: TrafficStep, start: number): number | undefined {
    if (step.step === 'cycles') return this.agreement(step, start) === step.count ? start + step.count : undefined;
    const operation = this.operations[this.operationAt(start)];
    return operation?.cycle === start && isWhole(step, operation) ? start + operation.count : undefined;
  }

  /** How many of a raw step's cycles are there from `start` on. */
  agreement(step: TrafficStep & { step: 'cycles' }, start: number): number {
    const { trace } = this;
    let agreed = 0;
    for (let index = trace.eventAt(start); index >= 0 && index < trace.eventCount; index++) {
      const { kind, words, cycle } = trace.event(index);
      if (kind !== step.kind && kind !== 'wait') break;
      for (let i = start + agreed - cycle; i < words.length; i++, agreed++) {
        if (agreed === step.count || (step.words && step.words[agreed] !== words[i])) return agreed;
      }
    }
    return agreed;
  }

  /** Every place where the step is found, in order. */
  *occurrences(step: TrafficStep): Generator<Occurrence> {
    const words = this.trace.words(0, this.to.cycle);
    for (const operation of this.operations) {
      const { cycle, count } = operation;
      if (step.step !== 'cycles') {
        if (isWhole(step, operation)) yield { start: cycle, end: cycle + count };
      } else if (operation.kind === step.kind) {
        for (let start = cycle; start < cycle + count; start++) {
          if (step.words && step.words[0] !== words[start]) continue;
          const end = start + step.count;
          const plainlyFits = !step.words && end <= cycle + count;
          if (plainlyFits || this.match(step, start) !== undefined) yield { start, end };
        }
      }
    }
  }
}

/** Named commands agree by meaning, so bits that the chip ignores do not matter and a parameter is no command. */
function isWhole(step: Exclude<TrafficStep, { step: 'cycles' }>, operation: Operation): boolean {
  if (step.step === 'reset') {
    const width = operation.until - operation.at;
    return operation.kind === 'reset' && width >= step.least && width <= step.most;
  }
  const fields = Object.entries(step.fields ?? {});
  return operation.name === step.name && fields.every(([key, value]) => operation.fields?.[key] === value);
}
