/** Questions to the operator at a station: a suite's own, and those that stand in for a camera. */
import { resolve } from 'node:path';
import { checkKeys } from '../../framework/base/input/arguments';
import type { Image } from '../../framework/glass/colour-frame';
import type { Frame } from '../../framework/glass/frame';
import { readPicture, resolvePicture, type Picture } from '../../framework/glass/picture';
import { attachImage } from '../../framework/results/attachments';
import type { DefectsCheck, PictureCheck, QuestionCheck } from '../../framework/results/record';
import type { Trial } from '../../framework/rig/inspection';
import type { Session } from '../../framework/rig/session';
import { subjectOf } from '../jest/dut';
import { currentRun } from '../jest/host';
import { currentQualification } from '../qualify/context';
import { conclude, refuseNegation, type Context, type Result } from './conclude';
import type { QuestionOptions } from './types';

const SHOWS_THIS = 'Does the glass show exactly this?';

/** With nobody there, the check has no evidence. */
async function ask(title: string, image?: Image, judged?: Frame): Promise<QuestionCheck> {
  const { attachments } = currentRun();
  const [picture, scope] = await Promise.all([image, judged].map((each) => each && attachImage(attachments, each)));
  const stored = (key = ''): (typeof attachments.pictures)[string] | undefined => attachments.pictures[key];
  const isYes = await currentQualification()?.station?.ask({
    text: title,
    picture: stored(picture),
    judged: stored(scope),
  });
  return {
    kind: 'question',
    title,
    picture,
    outcome: isYes === false ? 'failed' : 'passed',
    evidence: isYes === undefined ? 'none' : 'operator',
    remarks: [`The operator answered ${isYes ? 'yes' : 'no'} to: ${title}`],
  };
}

/** For a picture that nothing else could see. */
export async function showByEye(check: PictureCheck, expected: Image, judged?: Frame): Promise<PictureCheck> {
  if (!currentQualification()?.station) return check;
  const { outcome, evidence, remarks, picture } = await ask(SHOWS_THIS, expected, judged);
  return evidence === 'none' ? check : { ...check, outcome, evidence, remarks, expected: picture };
}

/** For an inspection that nothing else could see. It shows each of its patterns again. */
export async function inspectByEye(
  { display }: Session,
  check: DefectsCheck,
  trials: readonly Trial[],
): Promise<DefectsCheck> {
  if (!currentQualification()?.station) return check;
  for (const [index, { pattern, comparison }] of trials.entries()) {
    await display.draw(comparison.expected);
    const answer = await ask(SHOWS_THIS, comparison.expected);
    if (answer.evidence === 'none') return check;
    currentRun().checks.push(answer);
    if (answer.outcome === 'passed') continue;
    // A loose cable shows nothing too.
    const isBlank = index === 0 && (await ask('Does it show anything at all?')).outcome === 'failed';
    const defect = isBlank
      ? { id: 'no-picture', message: 'The operator saw nothing on the glass.' }
      : { id: 'wrong-picture', message: `The operator saw a fault in the pattern ${pattern.name}.` };
    return { ...check, outcome: 'failed', evidence: 'operator', remarks: [defect.message], defects: [defect] };
  }
  return trials.length > 0 ? { ...check, evidence: 'operator' } : check;
}

function pictureOf({ folder, module: { info } }: Session, picture: Picture): Promise<Image> {
  const isPng = typeof picture === 'string' && /\.png$/i.test(picture);
  return isPng ? readPicture(resolve(folder, picture), true) : resolvePicture(picture, [info], folder, info.colour);
}

async function confirm(context: Context, session: Session, question: string, picture?: Picture): Promise<Result> {
  const check = await ask(question, picture === undefined ? undefined : await pictureOf(session, picture));
  return conclude(context, 'toBeConfirmed', check, { lacking: 'nobody was at a station to answer' });
}

export function toBeConfirmed(
  this: Context,
  received: unknown,
  question: string,
  options: QuestionOptions = {},
): Promise<Result> {
  refuseNegation(this, 'toBeConfirmed', 'ask so that a good module gets a yes');
  checkKeys('toBeConfirmed', options, ['picture']);
  if (typeof question !== 'string' || question.trim() === '') throw new TypeError('toBeConfirmed needs a question');
  const { session } = subjectOf('toBeConfirmed', received);
  return currentRun().track('toBeConfirmed', confirm(this, session, question, options.picture));
}
