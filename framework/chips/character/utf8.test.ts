import { play } from '../../../tests/play';

const MODULE = { chip: 'hd44780', glass: { columns: 40, rows: 2 } };
const paced = (cycles) => `W 50ms|${cycles.join('|W 100us|')}`;
const data = (bytes) => [...bytes].map((byte) => `D ${byte.toString(16)}`);
const found = (cycles, module = MODULE) =>
  play(paced(cycles), module)
    .model.findings()
    .find(({ rule }) => rule === 'utf8-text')?.message;
const sent = (bytes) => found(['C 38', 'C 0c', ...data(bytes)]);
/** JIS X 0201 has U+FF61 at A1. */
const jis = (text) => Array.from(text, (each) => (each < '\uff61' ? each.charCodeAt(0) : each.charCodeAt(0) - 0xfec0));

test.each([
  ['Tür 21°C', /C3 BC for "ü" and C2 B0 for "°".*F5 for "ü" and DF for "°"/],
  ['über', /F5 for "ü"/],
  ['21°', /DF for "°"/],
  ['°C', /DF for "°"/],
  ['café', /For "é", which the ROM lacks/],
  ['5 €', /E2 82 AC for "€"/],
  ['→ go', /7E for "→"/],
  ['10 \u03bcA', /E4 for/],
  ['4k\u03a9', /F4 for/],
  ['ｱｲ', /B1 for "ｱ"/],
  ['Привет', /D0 9F for "П"/],
  ['вода', /D0 B2 for "в"/],
])('%s as UTF-8 is named', (text, message) => {
  expect(sent(Buffer.from(text))).toMatch(message);
});

// prettier-ignore
test.each([
  'ﾃｽﾄ', 'ｺﾝﾆﾁﾊ', 'ﾈｺ', 'ﾊｲ', 'ﾅｼ', 'ﾂｷ', 'ﾎｼ', 'ﾐｽ', 'ﾐｿ', 'ﾅｲ', 'ﾄｷ', 'ﾃｷ', 'ﾂｰﾙ', 'ﾃｲｼ', 'ﾃﾞｰﾀ', 'ﾊﾟｽ', 'ﾊﾞｽ', 'ﾒﾆｭｰ',
  'ﾊﾟｰﾃｨｰ', 'ﾓｰﾀｰ', 'ﾏｲﾅｽ', 'ﾂｳ', 'ﾂｲ', 'ﾄｹｲ', 'ﾎｼﾂｷ', 'ﾃｽﾄﾃﾞｽ｡', 'ｵﾝﾄﾞ', 'ﾃｨｯｼｭ',
])('the katakana %s is left alone, by itself and beside ASCII', (word) => {
  for (const text of [word, `LED${word}`, `abc${word}def`, `3${word}`, `No.1 ${word} OK`])
    expect([text, sent(jis(text))]).toEqual([text, undefined]);
});

test("the ROM's own letters, and glyphs, are not UTF-8", () => {
  expect(sent([0x54, 0xf5, 0x72, 0x32, 0xdf, 0x43, 0xe1, 0xef, 0xe4])).toBeUndefined();
  expect(found(['C 38', 'C 40', 'D c3', 'D 84'])).toBeUndefined();
});

test('a letter is found on four lines and across an address, but not across a jump', () => {
  const nibbles = ['C 20', 'C 20', 'C 80', 'D c0', 'D 30', 'D b0', 'D c0'];
  expect(found(nibbles, { ...MODULE, bus: { width: 4 } })).toContain('F5');
  expect(found(['C 38', 'D c3', 'C 81', 'D bc', 'C 01'])).toContain('F5');
  expect(found(['C 38', 'D c3', 'C c0', 'D bc'])).toBeUndefined();
});

test('the European ROM is given its own codes', () => {
  const european = (bytes) => found(['C 38', ...data(bytes)], { ...MODULE, rom: 'A02' });
  expect(european(Buffer.from('Tür'))).toMatch(/shows as "Ã¼".*FC for "ü"/);
  expect(european(Buffer.from('Tür «ÉTÉ» 21°C', 'latin1'))).toBeUndefined();
});
