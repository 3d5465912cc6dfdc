/** The report's record of traffic that was played into the emulator. */
import { formatFindings } from '../../framework/bus/findings';
import { OperationLog } from '../../framework/bus/operations';
import { asGlassDriver, asPanelDriver } from '../../framework/chips/abilities';
import { attach, attachImage, noAttachments, traceRows } from '../../framework/results/attachments';
import type { Check, RunRecord } from '../../framework/results/record';
import { completeRun, moduleRecord } from '../../framework/results/run';
import { withGlass } from '../../framework/results/steps';
import { VERSION } from '../package';
import { showProgress } from '../progress';
import { BLANKED, hasErrors, readingLines, unseenLines, type Playback } from './played';

const TRACE_ROWS = 5000;

export async function recordOf(playback: Playback): Promise<RunRecord> {
  const { source, startedAt, module, trace, frame, findings, failure, obscurity, judgement } = playback;
  showProgress('Stepping through the trace for the report');
  const attachments = judgement?.attachments ?? noAttachments();
  const outcome = hasErrors(playback)
    ? 'failed'
    : findings.some(({ severity }) => severity === 'warning')
      ? 'marginal'
      : 'passed';
  const remarks = formatFindings(findings.filter(({ severity }) => severity !== 'note'));
  const notes = [
    ...(playback.beforeBlanking ? [BLANKED] : []),
    ...unseenLines(playback),
    readingLines(playback).join(', '),
  ];
  const checks: Check[] = [
    { kind: 'datasheet', title: 'obeys the datasheet', outcome, evidence: 'traffic', remarks, allowed: [] },
    judgement
      ? { ...judgement.check, remarks: [...judgement.check.remarks, ...notes.filter(Boolean)] }
      : {
          kind: 'picture',
          title: `the ${playback.beforeBlanking ? 'last picture shown' : 'final picture'}, compared with nothing`,
          outcome: 'skipped',
          evidence: 'emulator',
          remarks: notes,
          obscurity,
          actual: await attachImage(attachments, frame),
        },
  ];
  const rows = traceRows(new OperationLog(trace, module.createDecoder()), findings, TRACE_ROWS);
  const durationMs = Date.now() - startedAt.getTime();
  const test = {
    file: source,
    ancestors: [],
    title: source,
    durationMs,
    messages: failure ? [failure.message] : [],
    checks,
    findings,
    timing: asPanelDriver(playback.device.model)?.timing(),
    drive: asGlassDriver(playback.device.model)?.glassDrive(),
    trace: attach(attachments.traces, withGlass(rows, playback)),
    startPicture: await attachImage(attachments, playback.fresh().frame()),
  };
  return completeRun({
    lcdrig: VERSION,
    title: source,
    startedAt: startedAt.toISOString(),
    durationMs,
    adapter: { name: 'emulator', simulated: true },
    problem: failure?.status === 2 ? failure.message : undefined,
    tests: [
      {
        ...test,
        outcome: failure || judgement?.pass === false ? 'failed' : outcome,
        module: moduleRecord(module.info),
      },
    ],
    ...attachments,
  });
}
