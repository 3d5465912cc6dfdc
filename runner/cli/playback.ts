/** Says what came of traffic that was played into the emulator. */
import { resolve } from 'node:path';
import { counted, figure } from '../../framework/base/words';
import { formatFindings, type Finding } from '../../framework/bus/findings';
import { OperationLog } from '../../framework/bus/operations';
import { PIN_RULES } from '../../framework/bus/pins/rules';
import { checkExportName, exportTrace } from '../../framework/captures/export';
import { asGlassDriver, asPanelDriver, asSpeller, type Obscurity } from '../../framework/chips/abilities';
import type { Readings } from '../../framework/chips/family';
import { drawFrame } from '../../framework/compare/terminal';
import type { Device } from '../../framework/faults/device';
import type { Image } from '../../framework/glass/colour-frame';
import { writePng } from '../../framework/glass/png';
import { attach, attachImage, noAttachments, traceRows } from '../../framework/results/attachments';
import type { Check, RunRecord } from '../../framework/results/record';
import { completeRun, moduleRecord } from '../../framework/results/run';
import { type Recording, withGlass } from '../../framework/results/steps';
import { clearReport, writeReport } from '../../reports/write';
import { VERSION } from '../package';
import { showProgress } from '../progress';

const TRACE_ROWS = 5000;

export interface PlaybackOptions {
  frame?: string;
  out?: string;
  export?: string[];
  json?: boolean;
  strict?: boolean;
}

interface Played extends Recording {
  /** The file or the program that the traffic came from. */
  readonly source: string;
  readonly startedAt: Date;
  /** Whether the chip had been powered long before time 0. */
  readonly wasPowered: boolean;
  /** With their causes, and put right where the source, and not the driver, may be at fault. */
  readonly findings: Finding[];
  /** Whether the program was lcdrig, which has judged its own traffic and breaks rules on purpose. */
  readonly isOwn?: boolean;
  /** Set when the program that made the traffic failed. */
  readonly failure?: { readonly message: string; readonly status: number };
  /** More fields for `--json`. */
  readonly extra?: object;
}

interface Playback extends Played {
  readonly frame: Image;
  readonly readings: Readings;
  /** Why a person would not see `frame`. */
  readonly obscurity?: Obscurity;
}

function hasErrors({ findings }: Playback): boolean {
  return findings.some(({ severity }) => severity === 'error');
}

function readingLines({ readings, module }: Playback): string[] {
  return Object.entries(readings).flatMap(([name, value]) =>
    value === undefined ? [] : [`${name} ${figure(value)} ${module.family.units[name]}`],
  );
}

function unseenLines({ obscurity }: Playback): string[] {
  return obscurity ? [`These are the driven pixels, which a person would not see. ${obscurity.message}`] : [];
}

async function recordOf(playback: Playback): Promise<RunRecord> {
  const { source, startedAt, module, trace, frame, findings, failure, obscurity } = playback;
  showProgress('Stepping through the trace for the report');
  const attachments = noAttachments();
  const outcome = hasErrors(playback)
    ? 'failed'
    : findings.some(({ severity }) => severity === 'warning')
      ? 'marginal'
      : 'passed';
  const remarks = formatFindings(findings.filter(({ severity }) => severity !== 'note'));
  const checks: Check[] = [
    { kind: 'datasheet', title: 'obeys the datasheet', outcome, evidence: 'traffic', remarks, allowed: [] },
    {
      kind: 'picture',
      title: 'the final picture, compared with nothing',
      outcome: 'skipped',
      evidence: 'emulator',
      remarks: [...unseenLines(playback), readingLines(playback).join(', ')],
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
    tests: [{ ...test, outcome: failure ? 'failed' : outcome, module: moduleRecord(module.info) }],
    ...attachments,
  });
}

function whyBlank(device: Device, found: readonly Finding[]): Finding | undefined {
  if (found.some(({ rule, causedBy }) => rule === 'no-traffic' || causedBy)) return undefined;

  const reason = device.frame().pixels.some(Boolean) ? undefined : device.model.advisor().whyUniform(false);
  const message = `The glass is left blank: ${reason}.`;
  return reason ? { rule: 'left-blank', severity: 'note', message, count: 1, cycle: 0, atNs: 0 } : undefined;
}

/** Refuses unusable options before any work is done. Gives whether they need the trace to be kept. */
export function prepare(options: PlaybackOptions): boolean {
  if (options.out) clearReport(options.out);
  options.export?.forEach(checkExportName);
  return Boolean(options.out || options.export);
}

function describe(playback: Playback, text: readonly string[] = []): string[] {
  const { module, frame, findings } = playback;
  const tally = (['error', 'warning', 'note'] as const).map((severity) =>
    counted(findings.filter((finding) => finding.severity === severity).length, severity),
  );
  const picture = [...drawFrame(module.info.name, frame), ...text.map((row) => JSON.stringify(row))];
  return [
    ...picture,
    ...unseenLines(playback),
    readingLines(playback).join(', '),
    '',
    ...formatFindings(findings),
    tally.join(', '),
  ];
}

/** Writes what the options ask for, and gives the exit status. */
export async function present(played: Played, options: PlaybackOptions): Promise<number> {
  const { device, findings: found } = played;
  const blank = whyBlank(device, found);
  const hidden = device.obscurity();

  const playback = {
    ...played,
    frame: device.frame(),
    findings: blank ? [...found, blank] : found,
    readings: device.readings(),
    obscurity: hidden && { id: hidden.id, message: hidden.message },
  };
  const { module, frame, findings, readings, obscurity } = playback;
  const text = asSpeller(device.model)?.lettering().text();
  for (const file of options.export ?? []) {
    showProgress(`Writing ${file}`);
    exportTrace(file, played.trace, module, played.wasPowered);
  }
  if (options.frame) await writePng(frame, options.frame);
  const page = options.out && writeReport(await recordOf(playback), resolve(options.out));
  // Of lcdrig's own traffic, only what the pins show is news.
  const isQuiet = played.isOwn && !options.json;
  const counting = findings.filter(({ rule }) => !isQuiet || (rule in PIN_RULES && rule !== 'no-traffic'));
  if (options.json)
    console.log(
      JSON.stringify({
        version: 1,
        findings: found,
        blank: blank?.message,
        obscurity,
        readings,
        text,
        ...played.extra,
      }),
    );
  else
    console.log(
      [...(isQuiet ? formatFindings(counting) : describe(playback, text)), ...(page ? [`Report: ${page}`] : [])].join(
        '\n',
      ),
    );
  if (played.failure) console.error(`lcdrig: ${played.failure.message}`);
  const fails = ({ severity }: Finding): boolean =>
    severity === 'error' || (severity === 'warning' && options.strict === true);
  return played.failure?.status ?? Number(counting.some(fails));
}
