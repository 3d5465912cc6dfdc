import { play } from '../../tests/play';

const events = (text) => {
  const { trace } = play(text);
  return Array.from({ length: trace.eventCount }, (_, i) => trace.event(i))
    .filter(({ kind }) => kind !== 'wait')
    .map(({ kind, words, at }) => [kind, [...words], at]);
};

test('a wait is the whole gap, and without one the gap is a legal cycle', () => {
  expect(events('W 1us|RESET 2us|C a2 81|D ff*2|W 5ms|R 1|S')).toEqual([
    ['reset', [0], 1000],
    ['command', [0xa2, 0x81], 3300],
    ['data', [0xff, 0xff], 3900],
    ['read', [0], 5_004_200],
    ['status', [0], 5_004_500],
  ]);
});

test('case, tabs, 0x, commas, µs and comments make no difference', () => {
  expect(events('  c\t0xA2, 0X81 # two||w 1.5 µS|d 1*2')).toEqual(events('C a2 81|W 1500ns|D 01 01'));
});

test.each([
  ['C a2|X 00', 'test.trace:2: a line begins with C, D, R, S, W, RESET or CS, not "X"'],
  ['C zz', 'test.trace:1: "zz" is not a word in hex'],
  ['D 100', '"100" does not fit the module\'s 8-bit bus'],
  ['D 0001', '"0001" does not fit'],
  ['C', 'C needs at least one word'],
  ['D 00*0', '"0" is not a count'],
  ['D 00*1f', '"1f" is not a count'],
  ['D 00*99999999999', 'longer than the limit'],
  ['C af|W 5', 'test.trace:2: W needs a time'],
  ['C af|W -5ms', 'W needs a time'],
  ['CS slave', 'needs a module with "cascade"'],
  ['# nothing', 'test.trace: there is no bus traffic'],
])('%s is refused', (text, message) => {
  expect(() => play(text)).toThrow(message);
});
