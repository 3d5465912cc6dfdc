import { project } from '../../../tests/project';
import { linesOf } from './lines';

const { write } = project();
const CHUNK = 2 ** 20;
const FORMS = {
  'UTF-8': [1, (text) => Buffer.from(text)],
  'Windows-1252': [1, (text) => Buffer.from(text, 'latin1')],
  'UTF-16': [2, (text) => Buffer.from(text, 'utf16le')],
  'UTF-16 big-endian': [2, (text) => Buffer.from(text, 'utf16le').swap16()],
};

test.each(Object.keys(FORMS))('%s is read whole wherever a chunk ends', (form) => {
  const [size, encode] = FORMS[form];
  for (let short = -1; short < 10; short++) {
    const padding = 'x'.repeat(CHUNK / size - short);
    const [first, ...rest] = linesOf(write('text', encode(`${padding}\r\né 5µs\r\rend`)));
    expect([first.length, ...rest]).toEqual([padding.length, 'é 5µs', '', 'end']);
  }
});

test('a line past the limit is refused', () => {
  expect(() => [...linesOf(write('text', 'x'.repeat(3 * CHUNK)), CHUNK)]).toThrow('longer than the limit of 1 MiB');
});
