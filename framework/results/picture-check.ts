import type { Comparison } from '../compare/compare';
import { diagnose } from '../compare/diagnose';
import type { Advisor } from '../compare/diagnose';
import { counted } from '../words';
import { attachPicture } from './attachments';
import type { Attachments, PictureCheck } from './record';

/** Judges a comparison, and stores its pictures. */
export function judgePicture(
  comparison: Comparison,
  tolerance: number,
  attachments: Attachments,
  advisor?: Advisor,
): Omit<PictureCheck, 'title' | 'evidence'> {
  const { expected, actual, judged, judgedPixels, wrongPixels } = comparison;
  const margin = tolerance - wrongPixels;
  const tally = `${wrongPixels.toLocaleString('en-US')} of ${counted(judgedPixels, 'pixel')} wrong, ${tolerance} allowed.`;
  const expectedKey = attachPicture(attachments, expected);
  return {
    kind: 'picture',
    outcome: margin >= 0 ? 'passed' : 'failed',
    remarks: margin >= 0 ? [tally] : [...diagnose(comparison, advisor), tally],
    expected: expectedKey,
    actual: wrongPixels === 0 && !judged ? expectedKey : attachPicture(attachments, actual),
    judged: judged && attachPicture(attachments, judged),
    score: { judgedPixels, wrongPixels, tolerance, margin },
  };
}
