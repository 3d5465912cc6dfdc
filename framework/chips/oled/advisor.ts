/** What the registers can add to the diagnosis of a wrong picture. */
import type { Advisor } from '../../compare/diagnose';
import type { Frame } from '../../glass/frame';
import { segOfColumn } from '../../glass/wiring';
import { otherWirings } from '../parts/other-wirings';
import { pageRemedies } from '../parts/page-remedies';
import { ROWS, type Board } from './board';
import type { Registers } from './registers';
import { comPinOf, isSupplied, sourceOfRow } from './scan';
import { supplyRemedy } from './state-rules';

export function advisorFor(board: Board, registers: Registers, render: (board: Board) => Frame): Advisor {
  const { glass, member } = board;
  return {
    leadingRules: ['power-off', 'panel-mismatch'],
    pages: { isParallel: false, ramRowOf: (y) => sourceOfRow(glass, registers, y) },
    otherModules: () =>
      otherWirings(glass, { segs: member.columns, coms: ROWS }, (other) => render({ ...board, glass: other })),
    whyUniform(on) {
      if (on) return registers.entireOn ? 'entire display on is set; send A4' : undefined;
      const reasons = [
        ...(registers.displayOn ? [] : ['the display is off (send AF)']),
        ...(isSupplied(board, registers) ? [] : [supplyRemedy(board)]),
      ];
      return reasons.join(', and ') || undefined;
    },
    remedies: (transform) =>
      pageRemedies(glass, registers, transform, member.columns).map((step) =>
        step.replace(/A[01]$/, '$& before the data'),
      ),
    outputOf: (line, index) => (line === 'column' ? `SEG${segOfColumn(glass, index)}` : `COM${comPinOf(glass, index)}`),
  };
}
