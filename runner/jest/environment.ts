/** Opens a module before each test that has one, and closes and records it after, whatever happened. */
import { dirname } from 'node:path';
import type { EnvironmentContext, JestEnvironmentConfig } from '@jest/environment';
import type { Circus } from '@jest/types';
import { TestEnvironment } from 'jest-environment-node';
import { isUnusable, messageOf } from '../../framework/base/errors';
import { HALTED } from '../../framework/qualification/judge';
import type { TestRecord } from '../../framework/results/record';
import { moduleRecord } from '../../framework/results/run';
import { finishThumbnails } from '../../framework/results/thumbnail';
import { Session } from '../../framework/rig/session';
import * as api from '../index';
import { matchers } from '../matchers';
import { currentQualification } from '../qualify/context';
import { chooseSetup, type Placement, type Setup } from '../setup';
import { onStop } from '../stop';
import type { Bridge } from './bridge';
import { ownRun, setHost, type BlockFacts, type Host } from './host';
import { appendToJournal, Occurrences } from './journal';
import { TestRun } from './test-run';

/** The blocks around a test, outermost first, without Jest's root. */
function blocksOf(test: Circus.TestEntry): Circus.DescribeBlock[] {
  const blocks: Circus.DescribeBlock[] = [];
  for (let block = test.parent; block.parent; block = block.parent) blocks.unshift(block);
  return blocks;
}

function errorsOf(test: Circus.TestEntry): unknown[] {
  return test.errors.map((error) => (Array.isArray(error) ? (error[0] ?? error[1]) : error));
}

export default class LcdrigEnvironment extends TestEnvironment implements Host {
  readonly file: string;
  readonly done: Promise<void>;
  running?: TestRun;
  private chosen?: Setup;
  private state?: Circus.State;
  private forgetStop?: () => void;
  private readonly facts = new WeakMap<Circus.DescribeBlock, BlockFacts>();
  private readonly declaredErrors = new WeakMap<object, Error>();
  private readonly occurrences = new Occurrences();
  /** What stays the same when a test is retried. */
  private readonly known = new WeakMap<Circus.TestEntry, { occurrence: number; body: Circus.TestFn }>();

  constructor(config: JestEnvironmentConfig, context: EnvironmentContext) {
    super(config, context);
    this.file = context.testPath;
    this.done = this.global.Promise.resolve();
    this.global.__lcdrig = {
      api: Object.defineProperty({ ...api }, '__esModule', { value: true }),
      matchers,
    } satisfies Bridge;
    setHost(this);
  }

  get rig(): Setup {
    return (this.chosen ??= chooseSetup());
  }

  describe(title: string, facts: BlockFacts, body: () => void): void {
    this.global.describe(title, () => {
      if (this.state) this.facts.set(this.state.currentDescribeBlock, facts);
      return body();
    });
  }

  declareError(title: string, error: Error): void {
    const body = (): Promise<never> => Promise.reject(error);
    this.declaredErrors.set(body, error);
    this.global.test(title, body);
  }

  declareSkipped(title: string): void {
    this.global.test.skip(title, () => undefined);
  }

  async handleTestEvent(event: Circus.Event, state: Circus.State): Promise<void> {
    this.state = state;
    switch (event.name) {
      case 'test_start':
        return this.skipIfUnfit(event.test);
      case 'test_skip': {
        // A filter must not hide that a block's tests were never declared.
        const error = this.declaredErrors.get(event.test.fn);
        if (error) state.unhandledErrors.push(error);
        return;
      }
      case 'test_started':
        return this.open(event.test);
      case 'test_fn_success':
        return this.settle(event.test);
      case 'test_done':
        return this.close(event.test);
    }
  }

  override async teardown(): Promise<void> {
    setHost(undefined);
    this.forgetStop?.();
    await super.teardown();
    this.chosen?.adapter.release?.();
  }

  private factsOf(test: Circus.TestEntry): { placement?: Placement; skip?: string } {
    const all = blocksOf(test).map((block) => this.facts.get(block));
    const placement = all.findLast((facts) => facts?.placement)?.placement;

    const lacks = all
      .flatMap((facts) => facts?.needs ?? [])
      .map((need) => ({ need, why: this.rig.adapter.lacks(need, placement?.module) }))
      .find(({ why }) => why);
    const halted = currentQualification()?.isHalted ? HALTED : undefined;
    return { placement, skip: placement?.skip ?? halted ?? (lacks && `needs ${lacks.need}: ${lacks.why}`) };
  }

  private newRun(test: Circus.TestEntry, placement?: Placement): TestRun {
    return new TestRun(this.known.get(test)?.occurrence ?? 0, placement);
  }

  private skipIfUnfit(test: Circus.TestEntry): void {
    if (!this.known.has(test)) {
      const occurrence = this.occurrences.next([...blocksOf(test).map(({ name }) => name), test.name]);
      this.known.set(test, { occurrence, body: test.fn });
    }
    const { placement, skip } = this.factsOf(test);
    if (!skip) return;
    test.mode = 'skip';
    this.record(test, this.newRun(test, placement), { outcome: 'skipped', reason: skip, findings: [] });
  }

  private async open(test: Circus.TestEntry): Promise<void> {
    const { placement } = this.factsOf(test);
    if (test.concurrent) {
      if (placement) test.errors.push(new Error('tests of a module take turns: use test, not test.concurrent'));
      return;
    }
    const run = (this.running = this.newRun(test, placement));
    if (!placement) return;
    const body = this.known.get(test)?.body as (...args: unknown[]) => ReturnType<Circus.TestFn>;
    const tied = function (this: unknown, ...args: unknown[]): ReturnType<Circus.TestFn> {
      return ownRun.run(run, () => body.apply(this, args));
    };
    // Jest tells from the length whether the body takes `done`.
    test.fn = Object.defineProperty(tied, 'length', { value: body.length }) as Circus.TestFn;
    const { adapter } = this.rig;
    if (adapter.release) this.forgetStop ??= onStop(() => adapter.release?.());
    try {
      run.session = await Session.open(adapter, placement.module, dirname(this.file));
    } catch (error) {
      test.errors.push(error as Error);
    }
  }

  private async settle(test: Circus.TestEntry): Promise<void> {
    const error = this.running?.session && (await this.running.settle());
    if (error) test.errors.push(error);
  }

  private async close(test: Circus.TestEntry): Promise<void> {
    const run = this.running;
    if (!run || test.concurrent) return;
    if (test.errors.length === 0) await this.settle(test);
    this.running = undefined;
    try {
      run.session?.close();
      run.exportTraffic(this.file, [...blocksOf(test).map(({ name }) => name), test.name]);
    } catch (error) {
      test.errors.push(error as Error);
    }
    await finishThumbnails(run.attachments).catch((error: Error) => test.errors.push(error));
    const fault = run.session?.bus.fault;
    if (fault && !errorsOf(test).includes(fault)) test.errors.push(fault);

    const errors = errorsOf(test);
    const failed = errors.length > 0;
    const result = failed
      ? ({ outcome: errors.some(isUnusable) ? 'error' : 'failed' } as const)
      : run.outcomeIfPassed();
    // Jest has no word for unverified, and must not count it as passed.
    if (result.outcome === 'unverified') test.status = 'skip';
    this.record(test, run, { ...result, ...run.traffic(failed) });
    run.session?.log.trace.release();
  }

  private record(
    test: Circus.TestEntry,
    run: TestRun,
    result: Pick<TestRecord, 'outcome' | 'reason' | 'findings' | 'trace' | 'timing'>,
  ): void {
    appendToJournal({
      path: this.file,
      occurrence: run.occurrence,
      attachments: run.attachments,
      test: {
        ancestors: blocksOf(test).map(({ name }) => name),
        title: test.name,
        durationMs: test.duration ?? 0,
        messages: errorsOf(test).map(messageOf),
        attempts: test.invocations > 1 ? test.invocations : undefined,
        module: run.placement && moduleRecord(run.placement.module.info),
        checks: run.checks,
        ...result,
      },
    });
  }
}
