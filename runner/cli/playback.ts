/** Says what came of traffic that was played into the emulator. */
import { resolve } from 'node:path';
import { counted } from '../../framework/base/words';
import { formatFindings, type Finding } from '../../framework/bus/findings';
import { PIN_RULES } from '../../framework/bus/pins/rules';
import { CAUSE_RULES } from '../../framework/captures/causes/rules';
import { checkExportName, exportTrace } from '../../framework/captures/export';
import { asSpeller } from '../../framework/chips/abilities';
import { drawFrame } from '../../framework/compare/terminal';
import type { Device } from '../../framework/faults/device';
import { writePng } from '../../framework/glass/png';
import { clearReport, writeReport } from '../../reports/write';
import { showProgress } from '../progress';
import { checkIntent, describeJudgement, judge, namePresets, readIntent, type IntentOptions } from './intent';
import { recordOf } from './playback-record';
import { BLANKED, readingLines, unseenLines, type Playback, type Played } from './played';

export interface PlaybackOptions extends IntentOptions {
  frame?: string;
  out?: string;
  export?: string[];
  json?: boolean;
  strict?: boolean;
}

function whyBlank(device: Device, found: readonly Finding[]): Finding | undefined {
  if (found.some(({ rule, severity }) => rule === 'no-traffic' || (severity === 'error' && rule in CAUSE_RULES)))
    return undefined;

  const reason = device.picture().pixels.some(Boolean) ? undefined : device.model.advisor().whyUniform(false);
  const message = `The glass is left blank: ${reason}.`;
  return reason ? { rule: 'left-blank', severity: 'note', message, count: 1, cycle: 0, atNs: 0 } : undefined;
}

/** Refuses unusable options before any work is done. Gives whether they need the trace to be kept. */
export function prepare(options: PlaybackOptions): boolean | 'while-short' {
  checkIntent(options, options.frame);
  if (options.out) clearReport(options.out);
  options.export?.forEach(checkExportName);
  return Boolean(options.out || options.export) || (options.expect !== undefined && 'while-short');
}

function describe(playback: Playback): string[] {
  const { module, frame, findings, text = [] } = playback;
  const tally = (['error', 'warning', 'note'] as const).map((severity) =>
    counted(findings.filter((finding) => finding.severity === severity).length, severity),
  );
  const picture = [...drawFrame(module.info.name, frame), ...text.map((row) => JSON.stringify(row))];
  return [
    ...picture,
    ...(playback.beforeBlanking ? [BLANKED] : []),
    ...unseenLines(playback),
    readingLines(playback).join(', '),
    '',
    ...formatFindings(findings),
    tally.join(', '),
  ];
}

function textOf({ model }: Device): string[] | undefined {
  return asSpeller(model)?.lettering().text();
}

/** Writes what the options ask for, and gives the exit status. */
export async function present(played: Played, options: PlaybackOptions): Promise<number> {
  const { device, beforeBlanking, findings: found } = played;
  const shown = beforeBlanking ?? device;
  const intent = played.intent ?? (await readIntent(options, played.module));
  const judgement = intent && (await judge(intent, shown, found));
  if (judgement && !judgement.pass && 'picture' in intent) namePresets(judgement, played, shown);
  // With nothing to judge, `--frame` and the JSON give the module as it was left.
  const reported = intent ? shown : device;
  const blank = whyBlank(device, found);
  const obscurityOf = (of: Device): Playback['obscurity'] => {
    const hidden = of.obscurity();
    return hidden && { id: hidden.id, message: hidden.message };
  };

  const playback = {
    ...played,
    frame: shown.frame(),
    text: textOf(shown),
    judgement,
    findings: blank && !beforeBlanking ? [...found, blank] : found,
    readings: shown.readings(),
    obscurity: obscurityOf(shown),
  };
  const { module, findings } = playback;
  for (const file of options.export ?? []) {
    showProgress(`Writing ${file}`);
    exportTrace(file, played.trace, module, played.wasPowered);
  }
  if (options.frame) await writePng(reported.frame(), options.frame);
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
        obscurity: obscurityOf(reported),
        readings: reported.readings(),
        text: textOf(reported),
        beforeBlanking: beforeBlanking && { message: BLANKED, text: playback.text },
        pass: judgement?.pass,
        wrongPixels: judgement?.comparison.wrongPixels,
        causes: judgement && (judgement.check.causes ?? []),
        ...played.extra,
      }),
    );
  else
    console.log(
      [
        ...(isQuiet ? formatFindings(counting) : describe(playback)),
        ...(judgement ? describeJudgement(judgement) : []),
        ...(page ? [`Report: ${page}`] : []),
      ].join('\n'),
    );
  if (played.failure) console.error(`lcdrig: ${played.failure.message}`);
  const fails = ({ severity }: Finding): boolean =>
    severity === 'error' || (severity === 'warning' && options.strict === true);
  return played.failure?.status ?? Number(counting.some(fails) || judgement?.pass === false);
}
