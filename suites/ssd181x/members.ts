/** The members' figures, from SSD181X rev 3.1 (Tables 1, 5, 8 and 11) and not from lcdrig's own tables. */
export interface Member {
  /** A preset whose glass uses every output in order. */
  module: string;
  rows: number;
  /** After A2 and after A3. */
  bias: [number, number];
  /** The same for each legal value of A9's two low bits. */
  biasSets: Record<number, [number, number]>;
  /** A9's parameter at reset. */
  analog: number;
  frameHz: number;
  highFrameHz: number;
  /** Table 8: the common that carries the first of 17 scanned rows. */
  firstOf17: number;
}

// prettier-ignore
export const MEMBERS: Member[] = [
  { module: 'ssd1811-132x48', rows: 48, bias: [8, 6], biasSets: { 0: [8, 6], 1: [6, 5], 2: [9, 7] },
    analog: 0b010_000_00, frameHz: 79.1, highFrameHz: 96.9, firstOf17: 15 },
  { module: 'ssd1812-132x54', rows: 54, bias: [8.4, 6], biasSets: { 0: [8.4, 6], 1: [6, 5], 2: [9, 7] },
    analog: 0b010_000_00, frameHz: 70.5, highFrameHz: 86.4, firstOf17: 18 },
  { module: 'ssd1813-132x32', rows: 32, bias: [6, 5], biasSets: { 2: [6, 5] },
    analog: 0b011_000_10, frameHz: 64.4, highFrameHz: 79.5, firstOf17: 7 },
  { module: 'ssd1815-132x64', rows: 64, bias: [9, 7], biasSets: { 0: [8, 6], 1: [6, 5], 2: [9, 7] },
    analog: 0b011_000_10, frameHz: 65.4, highFrameHz: 80.8, firstOf17: 23 },
];
