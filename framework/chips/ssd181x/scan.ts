/** From RAM, through the chip's outputs and the glass's wiring, to a frame. */
import { Frame } from '../../glass/frame';
import { modulo } from '../../glass/transformable';
import { comOfRow, segOfColumn } from '../../glass/wiring';
import { isSupplied } from './analog';
import type { Board } from './board';
import { COLUMNS, RAM_ROWS } from './members';
import type { Registers } from './registers';

/** The chip behind a glass column, and the RAM column that it shows there. */
export function sourceOfColumn(board: Board, chips: readonly Registers[], x: number): { chip: number; column: number } {
  const seg = segOfColumn(board.glass, x);
  const chip = Math.floor(seg / COLUMNS);
  return { chip, column: chips[chip].segmentRemap ? COLUMNS - 1 - (seg % COLUMNS) : seg % COLUMNS };
}

/** The first common of the scan: a reduced scan is centred, then moved by the offset. */
export function firstScannedCom(board: Board, { multiplex, displayOffset }: Registers): number {
  return Math.floor((board.member.rows - multiplex) / 2) - displayOffset;
}

/** The RAM row that a glass row shows: 64 for the icon line, and -1 where the row is not scanned. */
export function sourceOfRow(board: Board, registers: Registers, y: number): number {
  const { glass, member } = board;
  if (y === glass.height) return RAM_ROWS;
  const { multiplex, comRemap, startLine } = registers;
  const scanned = modulo(comOfRow(glass, y, member.rows) - firstScannedCom(board, registers), member.rows);
  if (scanned >= multiplex) return -1;
  return ((comRemap ? multiplex - 1 - scanned : scanned) + startLine) % RAM_ROWS;
}

/** The columns and rows of a chip's RAM that the glass shows while the display is on. */
export function reachOf(
  board: Board,
  chips: readonly Registers[],
  chip: number,
): { columns: number[]; rows: number[] } {
  const sources = Array.from({ length: board.width }, (_, x) => sourceOfColumn(board, chips, x));
  return {
    columns: sources.filter((source) => source.chip === chip).map(({ column }) => column),
    rows: Array.from({ length: board.height }, (_, y) => sourceOfRow(board, chips[chip], y)),
  };
}

/** The master supplies both chips, and its DOF line blanks the slave. */
export function isDriven(board: Board, chips: readonly Registers[], chip: number): boolean {
  return isSupplied(board, chips[0]) && chips[0].displayOn && chips[chip].displayOn;
}

export function renderFrame(board: Board, chips: readonly Registers[], rams: readonly Uint8Array[]): Frame {
  const frame = new Frame(board);
  const { width, height, pixels } = frame;
  const rows = chips.map((registers) => Array.from({ length: height }, (_, y) => sourceOfRow(board, registers, y)));
  const reversesIcons = board.member.isSitronix;
  for (let x = 0; x < width; x++) {
    const { chip, column } = sourceOfColumn(board, chips, x);
    if (!isDriven(board, chips, chip)) continue;
    const { entireOn, reverse } = chips[chip];
    for (let y = 0; y < height; y++) {
      const row = rows[chip][y];
      if (row < 0) continue;
      const bit = (rams[chip][(row >> 3) * COLUMNS + column] >> (row & 7)) & 1;
      pixels[y * width + x] = entireOn ? 1 : bit ^ Number(reverse && (row < RAM_ROWS || reversesIcons));
    }
  }
  return frame;
}
