/** What the registers can add to the diagnosis of a wrong picture. */
import { isWriteOnly } from '../../bus/pins/roles';
import type { Advisor } from '../../compare/diagnose';
import type { Frame } from '../../glass/frame';
import { comOfRow, segOfColumn } from '../../glass/wiring';
import { otherWirings } from '../parts/other-wirings';
import { pageRemedies } from '../parts/page-remedies';
import { isSupplied } from './analog';
import type { Board } from './board';
import { COLUMNS, comPad, segPad } from './members';
import { powerModeOf, type Registers } from './registers';
import { sourceOfRow } from './scan';
import { circuitsOff } from './state-rules';

export function advisorFor(board: Board, registers: Registers, render: (board: Board) => Frame): Advisor {
  const outputs = { segs: (board.cascade ? 2 : 1) * COLUMNS, coms: board.member.rows };
  return {
    pages: { isParallel: !isWriteOnly(board.bus.kind), ramRowOf: (y) => sourceOfRow(board, registers, y) },
    otherModules: () => otherWirings(board.glass, outputs, (glass) => render({ ...board, glass })),
    whyUniform: (on) => whyUniform(board, registers, on),
    remedies: (transform) => pageRemedies(board.glass, registers, transform, board.cascade ? undefined : COLUMNS),
    dataLineOf: (rows) => dataLineOf(board, registers, rows),
    outputOf: (line, index) => outputOf(board, line, index),
  };
}

function whyUniform(board: Board, registers: Registers, on: boolean): string | undefined {
  if (on) return registers.entireOn ? 'entire display on is set; send A4' : undefined;
  if (powerModeOf(registers) !== 'normal') return `the chip is in ${powerModeOf(registers)}; send A4 and AF`;
  const reasons = [
    ...(registers.displayOn ? [] : ['the display is off (send AF)']),
    ...(isSupplied(board, registers) ? [] : [`the supply is off at the ${circuitsOff(registers)} (send 2F)`]),
  ];
  return reasons.join(', and ') || undefined;
}

function dataLineOf(board: Board, registers: Registers, rows: readonly number[]): number | undefined {
  const bitOf = (y: number): number => sourceOfRow(board, registers, y) & 7;
  const carried = Array.from({ length: board.glass.height }, (_, y) => y).filter((y) => bitOf(y) === bitOf(rows[0]));
  const isExactly = carried.every((y) => rows.includes(y)) && rows.every((y) => bitOf(y) === bitOf(rows[0]));
  return !isWriteOnly(board.bus.kind) && isExactly ? bitOf(rows[0]) : undefined;
}

function outputOf({ glass, member, cascade }: Board, line: 'column' | 'row', index: number): string {
  const named = (output: string, pad: number): string => (member.isSitronix ? output : `${output}, die pad ${pad}`);
  if (line === 'column') {
    const seg = segOfColumn(glass, index);
    const owner = !cascade ? '' : seg < COLUMNS ? 'master ' : 'slave ';
    return named(`${owner}SEG${seg % COLUMNS}`, segPad(seg % COLUMNS));
  }
  if (index === glass.height) return 'the icon line';
  const com = comOfRow(glass, index, member.rows);
  return named(`COM${com}`, comPad(member, com));
}
