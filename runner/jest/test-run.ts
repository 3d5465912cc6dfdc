import { createHash } from 'node:crypto';
import { basename, join, relative } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { exportTrace } from '../../framework/captures/export';
import { asPanelDriver } from '../../framework/chips/abilities';
import { attachTrace, noAttachments } from '../../framework/results/attachments';
import type { Attachments, Check, TestRecord } from '../../framework/results/record';
import { worstOutcome } from '../../framework/results/run';
import type { Session } from '../../framework/rig/session';
import type { Placement } from '../setup';
import { OperationLog } from '../../framework/bus/operations';

/** Rows of trace that the record keeps. */
const TRACE_ROWS = { passed: 200, failed: 2000 };

/** One attempt at one test: its module, if it has one, and the checks that it has made. */
export class TestRun {
  readonly checks: Check[] = [];
  readonly attachments: Attachments = noAttachments();
  session?: Session;
  /** How many unnamed snapshots it has taken. */
  snapshots = 0;
  private readonly pending = new Map<Promise<unknown>, string>();

  constructor(
    /** Tells apart tests of one name in one file. */
    readonly occurrence: number,
    readonly placement?: Placement,
  ) {}

  /** Follows an asynchronous matcher, so that one which is not awaited cannot go unnoticed. */
  track<T>(matcher: string, result: Promise<T>): Promise<T> {
    const forget = (): boolean => this.pending.delete(result);
    this.pending.set(result, matcher);
    result.then(forget, forget);
    return result;
  }

  /** Gives an error for a matcher that is still running, once Jest has heard of any rejection that nobody awaited. */
  async settle(): Promise<Error | undefined> {
    const [matcher] = this.pending.values();
    this.pending.clear();
    await nextTurn();
    if (!matcher) return undefined;
    const error = new Error(`${matcher} was not awaited: write await expect(dut).${matcher}(…)`);
    return Object.assign(error, { stack: error.message });
  }

  /** What Jest's own pass becomes. A failed check that the test went on from was expected to fail. */
  outcomeIfPassed(): Pick<TestRecord, 'outcome' | 'reason'> {
    const outcomes = this.checks.map(({ outcome }) => outcome).filter((outcome) => outcome !== 'failed');
    const reason = this.checks.find(({ outcome }) => outcome === 'unverified')?.remarks[0];
    return { outcome: worstOutcome(outcomes) ?? 'passed', reason };
  }

  /** With `--export`, writes its traffic in both formats, under a name that no other test has. */
  exportTraffic(file: string, titles: readonly string[]): void {
    const { session } = this;
    const folder = process.env.LCDRIG_EXPORT;
    if (!folder || !session || session.log.trace.cycleCount === 0) return;
    const words = [basename(file).replace(/\..*/, ''), ...titles].join(' ');
    const key = createHash('sha256')
      .update(JSON.stringify([relative('.', file), titles, this.occurrence]))
      .digest('hex');
    const name = `${words.replace(/[^\p{L}\p{N}]+/gu, '-').slice(0, 70)}-${key.slice(0, 6)}`;
    for (const format of ['trace', 'vcd'])
      exportTrace(join(folder, `${name}.${format}`), session.log.trace, session.module, true);
  }

  traffic(failed: boolean): Pick<TestRecord, 'findings' | 'trace' | 'timing'> {
    const { session, attachments } = this;
    if (!session || session.log.trace.eventCount === 0) return { findings: [] };
    const findings = failed || session.tap ? session.findings() : session.shadow.findings();
    // Recording uses a log up, and a module that is kept needs its own again.
    const log = new OperationLog(session.log.trace, session.module.createDecoder());
    return {
      findings,
      timing: asPanelDriver(session.shadow)?.timing(),
      trace: attachTrace(attachments, log, findings, TRACE_ROWS[failed ? 'failed' : 'passed']),
    };
  }
}
