import { project } from '../../tests/project';
import { loadModule } from './modules';

const GOOD = '{\n  "chip": "ssd1815",\n  "glass": { "width": 128, "height": 64 }\n}';
const load = (content) => loadModule('m.json', project({ 'm.json': content }).folder, 'test').info;

test('only chip and glass are required', () => {
  expect(load(GOOD)).toMatchObject({ name: 'm', width: 128, height: 64, vdd: 3.3, bus: { kind: '8080', width: 8 } });
});

test.each([
  ['a byte-order mark', `\ufeff${GOOD}`],
  ['UTF-16', Buffer.from(`\ufeff${GOOD}`, 'utf16le')],
  ['UTF-16 big-endian', Buffer.from(GOOD, 'utf16le').swap16()],
  ['CRLF, a comment and a trailing comma', `// mine\n${GOOD.replace('64 }', '64 },')}`.replaceAll('\n', '\r\n')],
  ['capitals', GOOD.replace('ssd', 'SSD')],
])('a file with %s is the same module', (_, content) => {
  expect(load(content)).toEqual(load(GOOD));
});

test.each([
  [GOOD.replace('width', 'widht'), 'm.json:3:14: unknown key "widht"; did you mean "width"?'],
  [GOOD.replace('"chip"', '"chips"'), 'm.json:2:3: unknown key "chips"; did you mean "chip"?'],
  [GOOD.replace('"glass"', '"Glas"'), 'm.json:3:3: unknown key "Glas"; did you mean "glass"?'],
  [GOOD.replace('ssd1815', 'ssd1851'), 'm.json:2:3: unknown chip "ssd1851"; did you mean "ssd18'],
  [GOOD.replace('128', '"128"'), 'm.json:3:14: "glass.width" must be a number, not "128"'],
  [GOOD.replace('128', '133'), 'm.json:3:14: the glass reaches SEG132'],
  [GOOD.replace('ssd1815', 'ssd1811'), 'm.json:3:28: the glass has 64 rows, but this SSD1811 drives 48'],
  [GOOD.replace(', "height": 64', ''), 'm.json:3:3: "glass.height" is missing'],
  [GOOD.replace('",', '"'), 'm.json:3:3: not valid JSON: comma expected'],
  [GOOD.replace('"height"', '"width"'), 'm.json:3:28: the key "width" is given twice'],
  [GOOD.replace('{', '{ "duty": 33,'), '"duty" is a pin strap of the ST7565R'],
  [GOOD.replace('{', '{ "bus": { "kind": "i2c" },'), '"bus.kind" must be "6800", "8080" or "spi", not "i2c"'],
  [GOOD.replace('64 }', '64, "driveVolts": [10, 9] }'), '"glass.driveVolts" must be [min, max]'],
  ['[]', 'm.json:1:1: a module is'],
  ['', 'm.json: the file is empty'],
])('a wrong file is refused with its place and cause (%#)', (content, message) => {
  expect(() => load(content)).toThrow(message);
});

test('an unknown preset is refused with the nearest', () => {
  expect(() => loadModule('ssd1815-132x65', '.', '--module')).toThrow('did you mean "ssd1815-132x64"?');
});
