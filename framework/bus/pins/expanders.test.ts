import { createExpander } from './expanders';

function sent(...transfers) {
  const expander = createExpander('mcp23008');
  for (const bytes of transfers) {
    expander.start();
    for (const byte of bytes) expander.write(byte);
  }
  return expander;
}

// The registers are IODIR at 00, IOCON at 05, GPPU at 06, GPIO at 09 and OLAT at 0A.
describe('an MCP23008', () => {
  test('drives a port only once it is an output', () => {
    expect(sent([0x09, 0xa5]).ports).toBe(0);
    expect(sent([0x09, 0xa5], [0x00, 0x0f]).ports).toBe(0xa0);
    expect(sent([0x06, 0x03]).ports).toBe(0x03);
  });

  test('steps from register to register and round to the first, unless SEQOP is set', () => {
    expect(sent([0x0a, 0x5a, 0x00]).ports).toBe(0x5a);
    expect(sent([0x05, 0x20], [0x00, 0x00], [0x0a, 0x5a, 0x11]).ports).toBe(0x11);
  });

  test('reads its registers back, and its ports as GPIO', () => {
    expect([sent([0x00]).read(0xff), sent([0x00, 0x00], [0x0a, 0x42], [0x09]).read(0xff)]).toEqual([0xff, 0x42]);
  });
});
