/** `--expect` and `--expect-text`: what the glass was meant to show, and whether it does. */
import { basename, resolve } from 'node:path';
import { InputError, messageOf } from '../../framework/base/errors';
import { listed } from '../../framework/base/words';
import type { Finding } from '../../framework/bus/findings';
import type { Trace } from '../../framework/bus/trace';
import { asSpeller, type Lettering } from '../../framework/chips/abilities';
import type { Module } from '../../framework/chips/family';
import type { Comparison } from '../../framework/compare/compare';
import { drawComparison } from '../../framework/compare/terminal';
import type { Device } from '../../framework/faults/device';
import type { Image } from '../../framework/glass/colour-frame';
import { resolvePicture } from '../../framework/glass/picture';
import { noAttachments } from '../../framework/results/attachments';
import { judgeGlass } from '../../framework/results/glass-check';
import type { Attachments, PictureCheck } from '../../framework/results/record';
import { presetsShowing } from '../../framework/rig/other-presets';
import { sightOf } from '../../framework/rig/visibility';

export interface IntentOptions {
  expect?: string;
  expectText?: string[];
}

export type Intent = { readonly title: string } & ({ readonly picture: Image } | { readonly text: string[] });

export interface Judgement {
  readonly pass: boolean;
  readonly check: PictureCheck;
  readonly comparison: Comparison<Image>;
  /** They hold the check's pictures. */
  readonly attachments: Attachments;
}

/** What can be refused with no module at hand. `frame` is the file that the picture will be written to. */
export function checkIntent({ expect, expectText }: IntentOptions, frame?: string): void {
  if (expect === undefined) return;
  if (expectText) throw new InputError('give --expect or --expect-text, not both');
  if (expect === '') throw new InputError('--expect takes the name of a PNG or PBM file');
  if (frame && resolve(frame) === resolve(expect))
    throw new InputError(`--frame would overwrite ${expect}, which is the expected picture`);
}

function spell(lettering: Lettering, text: readonly string[]): Image {
  try {
    return lettering.spell(text, {}, true);
  } catch (error) {
    throw error instanceof RangeError ? new InputError(`--expect-text: ${messageOf(error)}`) : error;
  }
}

/** Refuses a picture or a text that this module could never show. */
export async function readIntent({ expect, expectText }: IntentOptions, module: Module): Promise<Intent | undefined> {
  const { info } = module;
  if (expect !== undefined) {
    const picture = await resolvePicture(resolve(expect), [info], '.', info.colour);
    return { title: `shows ${basename(expect)}`, picture };
  }
  if (!expectText) return undefined;
  const lettering = asSpeller(module.createModel())?.lettering();
  if (!lettering) throw new InputError(`--expect-text: ${info.name} has no characters; use --expect with a picture`);
  // No argument can hold U+0000, and to the chip code 8 is glyph 0 too.
  const text = expectText.flatMap((row) => row.replaceAll('\b', '\0').split(/\r?\n/));
  // The traffic has yet to define its own glyphs.
  spell(
    lettering,
    text.map((row) => Array.from(row, (character) => (character < '\b' ? ' ' : character)).join('')),
  );
  return { title: `shows ${JSON.stringify(text)}`, text };
}

export async function judge(intent: Intent, device: Device, findings: readonly Finding[]): Promise<Judgement> {
  const { model } = device;
  const lettering = asSpeller(model)?.lettering() as Lettering;
  const meant =
    'text' in intent
      ? { expected: spell(lettering, intent.text), words: { text: intent.text, lettering } }
      : { expected: intent.picture };
  const attachments = noAttachments();
  const { check, comparison } = await judgeGlass(
    {
      ...meant,
      sight: sightOf(device),
      tolerance: 0,
      implied: () => model.frame(),
      advisor: model.advisor(),
      findings: () => findings,
    },
    attachments,
  );
  return { pass: check.outcome === 'passed', check: { ...check, title: intent.title }, comparison, attachments };
}

/** Adds the presets on which the same traffic gives the intended picture. */
export function namePresets(
  { check, comparison }: Judgement,
  played: { module: Module; trace: Trace },
  shown: Device,
): void {
  const { module, trace } = played;
  if (shown.given.length > 0 || trace.cycleCount < shown.cycles) return;
  const names = presetsShowing(comparison.expected, module, trace, shown.cycles);
  if (names.length === 0) return;
  const presets = listed(
    names.map((name) => `${name} (${module.family.listings[name]})`),
    'or',
  );
  const message = `The module may be another: the picture would be right on the preset ${presets}.`;
  check.causes = [...(check.causes ?? []), { id: 'module-wiring', message }];
}

export function describeJudgement({ pass, check, comparison }: Judgement): string[] {
  if (pass) return ['', `Passed: the glass ${check.title}.`];
  const { title, remarks, causes = [] } = check;
  return [
    '',
    ...(comparison.wrongPixels > 0 ? [drawComparison(comparison, process.stdout.columns ?? 80)] : []),
    `Failed: the glass does not ${title.replace('shows', 'show')}.`,
    ...causes.map(({ id, message }) => `cause ${id}: ${message}`),
    ...remarks.filter((remark) => !causes.some(({ message }) => message.includes(remark))),
  ];
}
