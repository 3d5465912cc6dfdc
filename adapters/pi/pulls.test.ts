import { pullHazards } from './pulls';

jest.mock('./back-end', () => ({ gpioBackEnd: ({ gpio }) => ({ name: gpio }) }));

test.each([
  ['onoff', { power: 17, cs: 8, dc: 9 }, false, ['GPIO 8 (cs) can feed']],
  ['chardev', { power: 17, cs: 8, dc: 9 }, false, []],
  ['onoff', { cs: 8 }, false, []],
  ['chardev', { power: 17, dc: 3 }, false, ['GPIO 3 (dc) can feed']],
  ['onoff', { power: 4 }, false, ['GPIO 4 (power) is pulled up']],
  ['onoff', { power: 4 }, true, []],
  ['onoff', { power: 17 }, true, ['GPIO 17 (power) is pulled down']],
  ['chardev', { power: 17 }, true, []],
])('through %s, %j (power active low: %s) has the hazards %j', (gpio, pins, powerActiveLow, hazards) => {
  expect(pullHazards({ gpio, pins: new Map(Object.entries(pins)), powerActiveLow })).toEqual(
    hazards.map((part) => expect.stringContaining(part)),
  );
});

test.each([
  [{ power: 17 }, ['GPIO 8 (CE0) can feed']],
  [{ power: 17, cs: 22 }, []],
  [{}, []],
])("the kernel's own chip select, beside %j, has the hazards %j", (pins, hazards) => {
  expect(pullHazards({ gpio: 'chardev', spi: { bus: 0, device: 0 }, pins: new Map(Object.entries(pins)) })).toEqual(
    hazards.map((part) => expect.stringContaining(part)),
  );
});
