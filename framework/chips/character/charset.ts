/** The Japanese ROM (A00, and OKI's mask -01) as Unicode. */
import { inspect } from 'node:util';
import { integers } from '../parts/values';

/** Letters with descenders have a second, tall form. Full-width letters tell those from the first. */
const SYMBOLS = 'αäβεµσρｇ√⁻ｊˣ¢£ñöｐｑθ∞ΩüΣπｘｙ千万円÷ █';
const UNLIKE_ASCII: Readonly<Record<number, string>> = { 0x5c: '¥', 0x7e: '→', 0x7f: '←', 0xdf: '°' };
const HALF_WIDTH_KATAKANA = 0xff61 - 0xa1;
/** What else a keyboard may give: Greek mu, the ohm sign, and the mark that DF really is. */
const ALIASES: readonly [string, number][] = [
  ['\u03bc', 0xe4],
  ['\u2126', 0xf4],
  ['\uff9f', 0xdf],
];

export const SPACE = 0x20;
/** Codes below this are CGRAM's. */
export const FIRST_ROM_CODE = 0x10;

export function characterOf(code: number): string {
  if (code < FIRST_ROM_CODE) return String.fromCharCode(code & 7);
  if (code in UNLIKE_ASCII) return UNLIKE_ASCII[code];
  if (code >= 0xe0) return SYMBOLS[code - 0xe0];
  if (code > 0xa0) return String.fromCharCode(code + HALF_WIDTH_KATAKANA);
  return code > SPACE && code < 0x80 ? String.fromCharCode(code) : ' ';
}

const CODES = new Map([
  ...integers(0, 255)
    .reverse()
    .map((code): [string, number] => [characterOf(code), code]),
  [' ', SPACE],
  ...ALIASES,
]);

export function codeOf(character: string): number | undefined {
  return CODES.get(character);
}

export function codesOf(text: string): number[] {
  if (typeof text !== 'string') throw new TypeError(`a text is a string, not ${inspect(text)}`);
  return Array.from(text.normalize(), (character) => {
    const code = codeOf(character);
    if (code !== undefined) return code;
    throw new RangeError(
      `the ROM has no ${JSON.stringify(character)}: define a glyph, and write it as '\\0' to '\\x07'`,
    );
  });
}
