/** Opens a module before each test that has one, or each block that keeps one, and closes and records it after, whatever happened. */
import { dirname } from 'node:path';
import type { EnvironmentContext, JestEnvironmentConfig } from '@jest/environment';
import type { Circus } from '@jest/types';
import { TestEnvironment } from 'jest-environment-node';
import { Session } from '../../framework/rig/session';
import * as api from '../index';
import { matchers } from '../matchers';
import { currentQualification } from '../qualify/context';
import { chooseSetup, type Placement, type Setup } from '../setup';
import { onStop } from '../stop';
import type { Bridge } from './bridge';
import { adviseOnSpinning, shareClocks } from './clocks';
import { blocksOf, concludeTest, recordTest, titlesOf } from './conclusion';
import { defaultTimeoutMs } from './default-timeout';
import { ownRun, setHost, type BlockFacts, type Host } from './host';
import { Occurrences } from './journal';
import preset from './preset';
import { sweepSnapshots, type ObsoleteKeys } from './snapshot-files';
import { TestRun } from './test-run';
import { countFakeTimers, countTimers, type Sandbox } from './timers';
import { standIns } from './stand-ins';

export default class LcdrigEnvironment extends TestEnvironment implements Host {
  readonly file: string;
  readonly done: Promise<void>;
  readonly snapshotFiles = new Set<string>();
  /** The test under way, and what stands for one between the tests of a block that keeps its module. */
  private test?: TestRun;
  private kept?: { readonly block: Circus.DescribeBlock; run: TestRun; error?: unknown };
  /** The names of the tests that did not run to their end. */
  private readonly unfinished: string[] = [];
  private readonly undo: (() => void)[];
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
      standIns,
    } satisfies Bridge;
    setHost(this);
    const sandbox = this.global as unknown as Sandbox;
    const emulated = (): Session | undefined => (this.running?.session?.sleeps ? this.running.session : undefined);
    this.undo = [countTimers(sandbox, emulated), shareClocks(sandbox, emulated)];
    for (const fakes of [this.fakeTimers, this.fakeTimersModern]) {
      const use = fakes?.useFakeTimers.bind(fakes) as (config?: unknown) => void;
      if (fakes) fakes.useFakeTimers = (config?: unknown) => (use(config), countFakeTimers(sandbox, emulated));
    }
  }

  get running(): TestRun | undefined {
    return this.test ?? this.kept?.run;
  }

  get rig(): Setup {
    return (this.chosen ??= chooseSetup());
  }

  describe(title: string, facts: BlockFacts, body: () => void): void {
    this.global.describe(title, () => {
      const outer = this.state && blocksOf(this.state.currentDescribeBlock);
      if (facts.placement && outer?.some((block) => this.facts.get(block)?.keep))
        throw new TypeError('a block that keeps its module cannot hold a block with another');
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
      case 'run_start':
        if (state.testTimeout === preset.testTimeout) state.testTimeout = defaultTimeoutMs(this.chosen?.adapter);
        currentQualification()?.station?.tell({ kind: 'steps', titles: this.titlesIn(state.rootDescribeBlock) });
        return;
      case 'run_describe_start':
        return this.keep(event.describeBlock);
      case 'hook_success':
      case 'hook_failure':
        return this.closeHook(event.hook, 'error' in event ? [event.error] : []);
      case 'run_describe_finish':
        return this.letGo(event.describeBlock);
      case 'run_finish':
        return this.sweep(state);
      case 'test_todo':
        return void this.unfinished.push(titlesOf(event.test).join(' '));
      case 'test_start':
        return this.skipIfUnfit(event.test);
      case 'test_skip': {
        this.unfinished.push(titlesOf(event.test).join(' '));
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
    for (const undo of this.undo) undo();
    await super.teardown();
    this.chosen?.adapter.release?.();
  }

  private factsOf(block: Circus.DescribeBlock): BlockFacts & { skip?: string } {
    const all = blocksOf(block).map((each) => this.facts.get(each));
    const { placement, clock } = all.findLast((facts) => facts?.placement) ?? {};

    const lacks = all
      .flatMap((facts) => facts?.needs ?? [])
      .map((need) => ({ need, why: this.rig.adapter.lacks(need, placement?.module) }))
      .find(({ why }) => why);
    const halted = currentQualification()?.halted;
    return { placement, clock, skip: placement?.skip ?? halted ?? (lacks && `needs ${lacks.need}: ${lacks.why}`) };
  }

  /** Of the tests that are for this rig's module. */
  private titlesIn(block: Circus.DescribeBlock): string[] {
    if (this.factsOf(block).placement?.skip) return [];
    return block.children.flatMap((child) => (child.type === 'test' ? child.name : this.titlesIn(child)));
  }

  private newRun(test: Circus.TestEntry, placement?: Placement): TestRun {
    return new TestRun(this.known.get(test)?.occurrence ?? 0, placement);
  }

  private skipIfUnfit(test: Circus.TestEntry): void {
    if (!this.known.has(test)) {
      const occurrence = this.occurrences.next(titlesOf(test));
      this.known.set(test, { occurrence, body: test.fn });
    }
    const { placement, skip } = this.factsOf(test.parent);
    if (!skip) return;
    test.mode = 'skip';
    recordTest(this.file, test, this.newRun(test, placement), { outcome: 'skipped', reason: skip, findings: [] });
  }

  private async open(test: Circus.TestEntry): Promise<void> {
    const { placement } = this.factsOf(test.parent);
    if (test.concurrent) {
      if (placement) test.errors.push(new Error('tests of a module take turns: use test, not test.concurrent'));
      return;
    }
    const run = (this.test = this.newRun(test, placement));
    if (!placement) return;
    // A driver's callbacks outlive the test that set them, so the tests of a kept module are not tied to their runs.
    if (this.kept) {
      run.session = this.kept.run.session;
      if (this.kept.error) test.errors.push(this.kept.error as Error);
      return;
    }
    const body = this.known.get(test)?.body as (...args: unknown[]) => ReturnType<Circus.TestFn>;
    const tied = function (this: unknown, ...args: unknown[]): ReturnType<Circus.TestFn> {
      return ownRun.run(run, () => body.apply(this, args));
    };
    // Jest tells from the length whether the body takes `done`.
    test.fn = Object.defineProperty(tied, 'length', { value: body.length }) as Circus.TestFn;
    await this.connect(run, test.parent).catch((error: Error) => test.errors.push(error));
  }

  private async connect(run: TestRun, block: Circus.DescribeBlock): Promise<void> {
    const { adapter } = this.rig;
    const { placement, clock, skip } = this.factsOf(block);
    if (!placement || skip) return;
    if (adapter.release) this.forgetStop ??= onStop(() => adapter.release?.());
    run.session = await Session.open(adapter, placement.module, dirname(this.file));
    run.session.sharesClock = clock === 'module';
  }

  private async keep(block: Circus.DescribeBlock): Promise<void> {
    const { keep, placement } = this.facts.get(block) ?? {};
    if (keep) {
      const kept: typeof this.kept = (this.kept = { block, run: new TestRun(0, placement) });
      await this.connect(kept.run, block).catch((error: unknown) => (kept.error = error));
    }
    // Jest would run them, though there is no module for them or their tests.
    if (this.kept && (this.kept.error || this.factsOf(block).skip))
      block.hooks = block.hooks.filter(({ type }) => type !== 'beforeAll' && type !== 'afterAll');
  }

  /** Else a check in `beforeAll` that was unverified, or not awaited, would leave no mark. */
  private async closeHook({ type, parent }: Circus.Hook, errors: unknown[]): Promise<void> {
    const { kept } = this;
    if (!kept || this.test) return;
    const hook = { parent, name: type, errors: errors as Error[] };
    const error = await kept.run.settle();
    if (error) this.state?.unhandledErrors.push(error);
    if (kept.run.checks.length === 0) return;
    const { run } = kept;
    kept.run = Object.assign(new TestRun(run.occurrence + 1, run.placement), { session: run.session });
    await concludeTest(this.file, hook, run);
  }

  private letGo(block: Circus.DescribeBlock): void {
    if (this.kept?.block !== block) return;
    const { session } = this.kept.run;
    this.kept = undefined;
    try {
      session?.close();
    } catch (error) {
      this.state?.unhandledErrors.push(error as Error);
    }
    session?.log.trace.release();
  }

  /** A rig holds one module, so only the emulator runs every block that has snapshots. */
  private sweep({ unhandledErrors }: Circus.State): void {
    const state = (this.global.expect as jest.Expect | undefined)?.getState().snapshotState as ObsoleteKeys | undefined;
    const isWhole = unhandledErrors.length === 0 && (this.chosen?.adapter.record.name ?? 'emulator') === 'emulator';
    if (state && isWhole && !currentQualification()) sweepSnapshots(state, this.unfinished);
  }

  private async settle(test: Circus.TestEntry): Promise<void> {
    const error = this.running?.session && (await this.running.settle());
    if (error) test.errors.push(error);
  }

  private async close(test: Circus.TestEntry): Promise<void> {
    const run = this.test;
    if (!run || test.concurrent) return;
    if (test.errors.length === 0) await this.settle(test);
    this.test = undefined;
    try {
      if (!this.kept) run.session?.close();
      run.exportTraffic(this.file, titlesOf(test));
    } catch (error) {
      test.errors.push(error as Error);
    }
    if (test.errors.length > 0) test.errors.push(...adviseOnSpinning(run.session));
    await concludeTest(this.file, test, run);
    if (test.errors.length > 0) this.unfinished.push(titlesOf(test).join(' '));
    if (!this.kept) run.session?.log.trace.release();
  }
}
