/** How the public functions and the matchers find the test file, and the test, that is running. */
import { AsyncLocalStorage } from 'node:async_hooks';
import type { Need } from '../../framework/rig/adapter';
import type { Placement, Setup } from '../setup';
import type { TestRun } from './test-run';

export interface BlockOptions {
  /** One module, and one trace, go through all of the block's tests, and its `beforeAll` and `afterAll` too. */
  readonly keep?: boolean;
  /** With `'module'`, `process.hrtime`, `performance.now` and `Date.now` tell an emulated module's time. */
  readonly clock?: 'real' | 'module';
}

/** What a describe block says about the tests in it. */
export interface BlockFacts extends BlockOptions {
  readonly placement?: Placement;
  readonly needs?: readonly Need[];
}

export interface Host {
  readonly file: string;
  readonly rig: Setup;
  readonly running?: TestRun;
  /** The glass snapshots that its tests have asked for. */
  readonly snapshotFiles: Set<string>;
  /** A fulfilled promise of the test file's own realm. */
  readonly done: Promise<void>;
  describe(title: string, facts: BlockFacts, body: () => void): void;
  /** Declares a test that ends in this error. */
  declareError(title: string, error: Error): void;
  declareSkipped(title: string): void;
}

let host: Host | undefined;

/** Ties a test's body to its own attempt, so that one which outlives its timeout cannot reach the next test's module. */
export const ownRun = new AsyncLocalStorage<TestRun>();

export function setHost(next: Host | undefined): void {
  host = next;
}

export function currentHost(): Host {
  if (!host) throw new Error("lcdrig is not set up: add preset: 'lcdrig' to the Jest config, or run `lcdrig init`");
  return host;
}

export function currentRun(): TestRun {
  const run = ownRun.getStore() ?? currentHost().running;
  if (!run)
    throw new Error(
      'each test gets a fresh module, so use it in a test, beforeEach or afterEach; to keep one through a block and its beforeAll, give describeModule { keep: true } after its body',
    );
  return run;
}
