import { PinDecoder } from '../../framework/bus/pins/decoder';
import { DATA_ROLES } from '../../framework/bus/pins/roles';
import { ParallelTransport } from './transports';

/** Widths that no chip modelled so far has: the transport against the pin decoder, with nothing between. */
function wired(kind, width, roles) {
  const taken = [];
  const sink = {
    take: (event, words) => (event === 'read' ? words.fill(0xa5c3) : taken.push(words[0])),
    report: () => undefined,
  };
  const decoder = new PinDecoder({ kind, width, roles, clockNs: 0, resetNs: 0 }, sink);
  decoder.set('dc', 1, 0);
  const lines = {
    open: (role) => ({ role, write: (level) => decoder.set(role, level, 0), release: () => undefined }),
    read: (some) =>
      some.reduce((word, { role }, bit) => word | (((decoder.driven >> Number(role.slice(1))) & 1) << bit), 0),
    edge: () => undefined,
  };
  return { transport: new ParallelTransport(lines, roles), taken };
}

test.each([
  ['8080', 16, ['wr', 'rd', ...DATA_ROLES.slice(0, 16)], [0xf81f, 0x07e0], 0xa5c3],
  ['6800', 18, ['e', 'rw', ...DATA_ROLES.slice(0, 18)], [0x3f000, 0x00fc0], 0xa5c3],
  ['6800', 8, ['e', 'rw', 'd4', 'd5', 'd6', 'd7'], [0x30, 0x90], 0xc0],
])('%s at %i bits carries whole words both ways', (kind, width, roles, words, answer) => {
  const { transport, taken } = wired(kind, width, roles);
  const into = new Uint32Array(1);
  transport.read(into);
  expect(into[0]).toBe(answer);
  transport.write(Uint32Array.from(words), false);
  expect(taken).toEqual(words);
});
