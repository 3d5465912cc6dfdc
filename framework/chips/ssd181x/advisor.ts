/** What the registers can add to the diagnosis of a wrong picture. */
import { hex } from '../../base/words';
import type { Advisor } from '../../compare/diagnose';
import type { Transform } from '../../compare/transform-search';
import type { Frame } from '../../glass/frame';
import { modulo } from '../../glass/transformable';
import { comOfRow, segOfColumn } from '../../glass/wiring';
import { isSupplied } from './analog';
import type { Board } from './board';
import { COLUMNS, comPad, RAM_ROWS, segPad } from './members';
import { powerModeOf, type Registers } from './registers';
import { sourceOfRow } from './scan';
import { circuitsOff } from './state-rules';
import { otherWirings } from './wirings';

export function advisorFor(board: Board, registers: Registers, render: (board: Board) => Frame): Advisor {
  return {
    pages: { isParallel: board.bus.kind !== 'spi', ramRowOf: (y) => sourceOfRow(board, registers, y) },
    otherModules: () => otherWirings(board, render),
    whyUniform: (on) => whyUniform(board, registers, on),
    remedies: (transform) => remedies(board, registers, transform),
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

function remedies({ glass, cascade }: Board, registers: Registers, transform: Transform): string[] {
  const { reverse, segmentRemap, comRemap, startLine } = registers;
  const steps: string[] = [];
  if (transform.inverted) steps.push(`send ${reverse ? 'A6' : 'A7'}`);
  if (transform.mirrorX && !cascade) steps.push(`send ${segmentRemap ? 'A0' : 'A1'}`);
  if (transform.mirrorY) steps.push(`send ${comRemap ? 'C0' : 'C8'}`);

  if (!cascade) {
    // The RAM column at the glass's left edge, and whether the columns run rightwards, once the remap is right.
    const remap = segmentRemap !== transform.mirrorX;
    const columnAt = (x: number, remapped: boolean): number =>
      remapped ? COLUMNS - 1 - segOfColumn(glass, x) : segOfColumn(glass, x);
    const nowAt = (transform.mirrorX ? glass.width - 1 : 0) + transform.dx;
    const shift = columnAt(0, remap) - columnAt(nowAt, segmentRemap);
    if (shift > 0) steps.push(`add ${shift} to the column address`);
    if (shift < 0) steps.push(`take ${-shift} from the column address`);
  }
  if (transform.dy !== 0) {
    const line = modulo(startLine + (glass.mirrorY === comRemap ? transform.dy : -transform.dy), RAM_ROWS);
    steps.push(`set the start line to ${line} (${hex(0x40 + line)})`);
  }
  return steps;
}

function dataLineOf(board: Board, registers: Registers, rows: readonly number[]): number | undefined {
  const bitOf = (y: number): number => sourceOfRow(board, registers, y) & 7;
  const carried = Array.from({ length: board.glass.height }, (_, y) => y).filter((y) => bitOf(y) === bitOf(rows[0]));
  const isExactly = carried.every((y) => rows.includes(y)) && rows.every((y) => bitOf(y) === bitOf(rows[0]));
  return board.bus.kind !== 'spi' && isExactly ? bitOf(rows[0]) : undefined;
}

function outputOf({ glass, member, cascade }: Board, line: 'column' | 'row', index: number): string {
  const named = (output: string, pad: number): string =>
    member.dialect === 'st7565r' ? output : `${output}, die pad ${pad}`;
  if (line === 'column') {
    const seg = segOfColumn(glass, index);
    const owner = !cascade ? '' : seg < COLUMNS ? 'master ' : 'slave ';
    return named(`${owner}SEG${seg % COLUMNS}`, segPad(seg % COLUMNS));
  }
  if (index === glass.height) return 'the icon line';
  const com = comOfRow(glass, index, member.rows);
  return named(`COM${com}`, comPad(member, com));
}
