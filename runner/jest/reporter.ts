/** The Jest reporter that writes `index.html`, `results.json` and `junit.xml`. */
import { resolve } from 'node:path';
import type { Reporter } from '@jest/reporters';
import type { AggregatedResult, Test, TestResult } from '@jest/test-result';
import type { Config } from '@jest/types';
import { messageOf } from '../../framework/base/errors';
import type { RunRecord } from '../../framework/results/record';
import { completeRun } from '../../framework/results/run';
import { announce, summarise } from '../../reports/terminal';
import { clearReport, writeReport } from '../../reports/write';
import { DEFAULT_OUT, projectName, VERSION } from '../package';
import { ERASE } from '../progress-lock';
import { chooseSetup } from '../setup';
import { onStop } from '../stop';
import { Journal } from './journal';
import { mergeResults, type FileResult } from './merge';
import { sweepOrphans } from './snapshot-files';

export default class LcdrigReporter implements Reporter {
  /** For `lcdrig run`, whose exit status follows from it. */
  static lastRun?: RunRecord;

  private readonly out: string;
  private readonly adapter = chooseSetup().adapter;
  private readonly startedAt = new Date();
  private readonly files: FileResult[] = [];
  private readonly journal: Journal;
  private readonly forgetStop: () => void;
  private isComplete = false;
  private unclaim?: () => void;

  constructor(
    private readonly config: Config.GlobalConfig,
    options: { out?: string } = {},
  ) {
    this.out = resolve(config.rootDir, process.env.LCDRIG_OUT || options.out || DEFAULT_OUT);
    // An earlier run's pass must not be left standing if this one dies.
    clearReport(this.out);
    this.journal = new Journal();
    this.forgetStop = onStop((cause) => process.stderr.write(this.finish(`The run was stopped by ${cause}.`)));
    // On a terminal, Jest has left "Determining test suites to run..." on the line.
    process.stderr.write(`${process.stderr.isTTY ? ERASE : ''}${announce(this.adapter.record)}\n`);
  }

  /** Takes the rig for the whole run and tries it once, so that a fault of the rig is one message, not one a test. */
  async onRunStart(): Promise<void> {
    const { adapter } = this;
    const forgetStop = onStop(() => adapter.release?.());
    try {
      this.unclaim = await adapter.claim?.(() =>
        process.stderr.write('lcdrig: waiting for another run to finish with the rig\n'),
      );
      await adapter.check?.();
    } catch (error) {
      this.forgetStop();
      this.onUnusable?.(error);
      this.finish(`The rig is unusable: ${messageOf(error)}`);
      throw error;
    } finally {
      forgetStop();
      adapter.release?.();
    }
  }

  onTestResult(_test: Test, { testFilePath, testResults, testExecError, failureMessage }: TestResult): void {
    this.files.push({ testFilePath, testResults, testExecError, failureMessage });
  }

  onRunComplete(_contexts: unknown, results: AggregatedResult): void {
    // With --bail, Jest calls this twice.
    if (this.isComplete) return;
    this.isComplete = true;
    this.forgetStop();
    const suites = this.files.map(({ testFilePath }) => testFilePath);
    const summary =
      sweepOrphans(suites, this.config.updateSnapshot === 'all') +
      this.finish(results.runExecError?.message ?? (results.wasInterrupted ? 'The run was stopped.' : undefined));
    // Jest prints its own summary after all reporters, and then exits at once in these two modes.
    if (this.config.forceExit || this.config.bail) process.stderr.write(summary);
    else setImmediate(() => process.stderr.write(summary));
  }

  private finish(problem?: string): string {
    const { rootDir, shard } = this.config;
    this.unclaim?.();
    const merged = mergeResults(this.files, this.journal.read(), rootDir);
    this.journal.remove();
    const run = completeRun({
      lcdrig: VERSION,
      title: projectName(rootDir),
      startedAt: this.startedAt.toISOString(),
      durationMs: Date.now() - this.startedAt.getTime(),
      problem,
      adapter: this.adapter.record,
      shard: shard && { index: shard.shardIndex, count: shard.shardCount },
      ...merged,
    });
    return this.publish(run);
  }

  protected onUnusable?(error: unknown): void;

  /** Gives what to print. */
  protected publish(run: RunRecord): string {
    const page = writeReport(run, this.out);
    LcdrigReporter.lastRun = run;
    return `\n${summarise(run)}\nReport: ${page}\n`;
  }
}
