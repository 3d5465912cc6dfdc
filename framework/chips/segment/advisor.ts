/** What the wiring can add to the diagnosis of a wrong picture. */
import { listed } from '../../base/words';
import type { Advisor } from '../../compare/diagnose';
import { elementsOf } from '../../glass/segments';
import type { Board } from './board';
import { lineOf, positionOf } from './chain';
import type { Chips } from './chips';

export function advisorFor(board: Board, chips: Chips): Advisor {
  return {
    whyUniform(on) {
      if (on || chips.isDriven()) return undefined;
      return chips.hasLoaded ? 'the scan has stopped' : 'no line has been loaded';
    },
    remedies: ({ mirrorX, dx }) => [
      ...(mirrorX ? ['send the bits in the opposite order, or change the module\'s "bus.bitOrder"'] : []),
      ...(dx !== 0 ? [`send ${board.clocks} clocks before each load, the unused outputs included`] : []),
    ],
    // With one common, a glass that is all off is better told as that common being open.
    dataLineAt: board.duty > 1 ? (x, y) => lineOf(board, positionOf(board, x, board.raster ? 0 : y)) : undefined,
    outputOf(line, index) {
      if (line === 'row') return `common ${index}`;
      const { segs, segments } = board;
      const output = `SEG ${index % segs}${board.chipCount > 1 ? ` of chip ${Math.floor(index / segs) + 1}` : ''}`;
      const driven = segments ? elementsOf(segments).filter(({ node }) => node[0] === index) : [];
      return driven.length > 0 ? `${output} (${listed(driven.map(({ name }) => name))})` : output;
    },
  };
}
