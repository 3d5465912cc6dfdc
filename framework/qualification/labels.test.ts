import { labelAmong } from './labels';

const KNOWN = ['AB42', 'SN-100', ']E0OLD'];
const scanned = (text, isDistinct = false) => labelAmong('serial', text, KNOWN, isDistinct);

test.each([']C1AB42', ']d2AB42\r\n', '\x02AB42\x03', '\ufeffAB42', 'AB\u200b42', 'AB42\u00a0'])(
  'what a scanner adds to %j goes',
  (text) => expect(scanned(text)).toBe('AB42'),
);

test.each([
  ['ab42', 'AB42'],
  ['AB 42', 'AB42'],
  ['АВ42', 'AB42'],
  ['ＡＢ４２', 'AB42'],
  ['SN–100', 'SN-100'],
  ['SN-IOO', 'SN-100'],
  ['OLD', ']E0OLD'],
])('%j is refused as a look-alike of %j, unless it is said to be distinct', (text, known) => {
  expect(() => scanned(text)).toThrow(`looks like "${known}"`);
  expect(scanned(text, true)).toBe(text);
});

test.each(['AB43', 'AB-42', '0AB42', ']E0OLD', ']C1'])('%j stays as it is', (text) => expect(scanned(text)).toBe(text));

test.each(['', '\u200b', 'A\x1bB', 'x'.repeat(201)])('%j is no label', (text) => {
  expect(() => scanned(text)).toThrow('takes 1 to 200 characters');
});
