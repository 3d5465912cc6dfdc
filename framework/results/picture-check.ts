import { compare, countOn, difference } from '../compare/compare';
import type { Comparison } from '../compare/compare';
import { findDefects } from '../compare/defects';
import type { Defect } from '../compare/defects';
import { diagnose } from '../compare/diagnose';
import type { Advisor } from '../compare/diagnose';
import { findTransform } from '../compare/transform-search';
import { Frame } from '../glass/frame';
import type { Sight } from '../rig/adapter';
import { surePixels, weakContrast } from '../rig/inspection';
import { counted } from '../words';
import { attachPicture } from './attachments';
import { attachPhoto } from './photo-record';
import type { Attachments, PictureCheck } from './record';

export interface PictureQuestion {
  readonly expected: Frame;
  readonly sight: Sight;
  /** On where a pixel counts. */
  readonly judged?: Frame;
  readonly tolerance: number;
  /** What the traffic should have drawn. Where that is right and the picture is not, the module is at fault. */
  readonly implied?: () => Frame;
  readonly advisor?: Advisor;
}

function physicalCauses(comparison: Comparison, { expected, judged, implied, advisor }: PictureQuestion): Defect[] {
  const isTrafficRight = implied !== undefined && compare(expected, implied(), judged).wrongPixels === 0;
  if (!advisor || !isTrafficRight) return [];
  const defects = findDefects([comparison], advisor);
  // A module that is wired the other way round is better told as mirrored or moved.
  return defects.length > 8 || defects.some(({ id }) => id === 'wrong-picture')
    ? findTransform(comparison)
      ? []
      : defects.slice(0, 8)
    : defects;
}

/** A doubtful pixel neither passes nor fails: it leaves the check unverified unless the tolerance covers it. */
export async function judgePicture(
  question: PictureQuestion,
  attachments: Attachments,
): Promise<{ check: Omit<PictureCheck, 'title'>; comparison: Comparison }> {
  const { expected, sight, judged, tolerance, advisor } = question;
  const weak = sight.reading && weakContrast(expected, sight.reading);
  const comparison = compare(expected, sight.value, weak ? judged : surePixels(sight, judged));
  const { wrongPixels } = comparison;
  const judgedPixels = judged ? countOn(judged) : expected.pixels.length;
  const doubtfulPixels = judgedPixels - comparison.judgedPixels;
  const margin = tolerance - wrongPixels - doubtfulPixels;
  const outcome = wrongPixels > tolerance ? 'failed' : margin < 0 ? 'unverified' : 'passed';

  const defects = outcome !== 'failed' ? [] : weak ? [weak] : physicalCauses(comparison, question);
  const remarks =
    outcome !== 'failed'
      ? []
      : defects.length > 0
        ? defects.map(({ message }) => message)
        : diagnose(comparison, advisor);
  if (outcome === 'unverified') remarks.push('Unverified: the camera is not sure of some pixels.');
  const doubt = doubtfulPixels > 0 ? `, ${doubtfulPixels.toLocaleString('en-US')} doubtful` : '';
  remarks.push(
    `${wrongPixels.toLocaleString('en-US')} of ${counted(judgedPixels, 'pixel')} wrong${doubt}, ${tolerance} allowed.`,
  );

  const expectedKey = attachPicture(attachments, expected);
  const doubtful = doubtfulPixels > 0 && sight.doubtful ? new Frame(expected, sight.doubtful.pixels) : undefined;
  const check: Omit<PictureCheck, 'title'> = {
    kind: 'picture',
    outcome,
    evidence: sight.evidence,
    remarks,
    expected: expectedKey,
    actual: wrongPixels === 0 && !comparison.judged ? expectedKey : attachPicture(attachments, sight.value),
    judged: judged && attachPicture(attachments, judged),
    doubtful: doubtful && attachPicture(attachments, doubtful),
    score: { judgedPixels, wrongPixels, tolerance, margin, ...(sight.doubtful && { doubtfulPixels }) },
    defects: defects.length > 0 ? defects : undefined,
    photo:
      sight.reading && (await attachPhoto(attachments, sight.reading, difference(comparison), outcome === 'passed')),
  };
  return { check, comparison };
}
