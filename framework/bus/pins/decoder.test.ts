import { PinDecoder } from './decoder';

/** Plays "role=level" changes, 1 µs apart, and lists what the chip took. */
function decode(kind, roles, changes) {
  const seen = [];
  const sink = {
    take(event, words, { at, until }) {
      if (event === 'read' || event === 'status') words.fill(0x5a);
      seen.push(event === 'reset' ? `reset ${until - at}` : `${event} ${words[0].toString(16)}`);
    },
    report: ({ rule }) => seen.push(rule),
  };
  const decoder = new PinDecoder({ kind, width: 8, roles, clockNs: 250, resetNs: 1000 }, sink);
  changes.split(/\s+/).forEach((change, i) => {
    if (change === '?') seen.push(`driven ${decoder.driven}`);
    else decoder.set(change.split('=')[0], Number(change.at(-1)), i * 1000);
  });
  return seen;
}

const clocked = (bits) => [...bits].map((bit) => `mosi=${bit} sck=1 sck=0`).join(' ');

test('8080 latches data and D/C as WR rises, not as it falls', () => {
  expect(decode('8080', [], 'd0=1 wr=0 d1=1 dc=1 wr=1 d2=1')).toEqual(['data 3']);
});

test('6800 latches as E falls, with R/W low', () => {
  expect(decode('6800', [], 'e=1 d7=1 e=0 rw=1 ? e=1 ? e=0 ?')).toEqual([
    'command 80',
    'driven undefined',
    'status 5a',
    'driven 90',
    'driven undefined',
  ]);
});

test('the chip drives only while RD is low, and one strobe is one read', () => {
  expect(decode('8080', [], 'dc=1 rd=0 d0=1 dc=0 ? rd=1 ?')).toEqual(['read 5a', 'driven 90', 'driven undefined']);
});

test('nothing is taken while deselected or in reset, and chip select can be the strobe', () => {
  expect(decode('8080', ['cs'], 'wr=0 wr=1 reset=0 cs=0 wr=0 wr=1 cs=1 reset=1 wr=0 cs=0 d0=1 cs=1')).toEqual([
    'reset 5000',
    'command 1',
  ]);
});

test('SPI is high bit first on rising edges, with D/C taken on the eighth', () => {
  expect(decode('spi', [], `${clocked('1010000')} dc=1 ${clocked('1')} dc=0`)).toEqual(['data a1']);
});

test('deselecting drops a part-sent byte', () => {
  expect(decode('spi', ['cs'], `cs=0 ${clocked('111')} cs=1 cs=0 ${clocked('00000010')}`)).toEqual(['command 2']);
});

test('a pair gives its chip select with the traffic', () => {
  expect(decode('8080', ['cs', 'slaveCs'], 'slaveCs=0 wr=0 wr=1 cs=0 wr=0 wr=1')).toEqual([
    'select 2',
    'command 0',
    'select 3',
    'command 0',
  ]);
});

test('the supply may go under reset, and not before', () => {
  expect(decode('8080', ['power'], 'wr=0 wr=1 power=1 wr=0 wr=1 power=0')).toEqual([
    'command 0',
    'power-removed-early',
    'reset 1000',
  ]);
  expect(decode('8080', ['power'], 'power=1 wr=0 wr=1 reset=0 power=0')).toEqual(['command 0']);
});
