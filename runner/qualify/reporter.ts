import type { Test, TestCaseResult } from '@jest/test-result';
import type { RunRecord } from '../../framework/results/record';
import LcdrigReporter from '../jest/reporter';
import { showProgress } from '../progress';
import { currentQualification } from './context';
import { noteErrors } from './follow';

/** Hands the run to the qualification, whose verdict is the only one to be written. */
export default class QualificationReporter extends LcdrigReporter {
  private started = 0;

  override onRunStart(): Promise<void> {
    showProgress('Trying the rig');
    return super.onRunStart();
  }

  protected override onUnusable(error: unknown): void {
    noteErrors([error]);
  }

  onTestCaseStart(_test: Test, { title }: Pick<TestCaseResult, 'title'>): void {
    showProgress(`Check ${++this.started}: ${title}`);
  }

  protected override publish(run: RunRecord): string {
    showProgress('Writing the certificate');
    currentQualification()?.conclude(run);
    return '';
  }
}
