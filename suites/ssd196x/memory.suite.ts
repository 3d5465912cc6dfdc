import { ColourFrame, describeModule, needs, patterns } from 'lcdrig';

/** #f8a850 and then #1058e0, in each format of F0. They survive even 5-6-5. */
// prettier-ignore
const FORMATS = [
  { code: 0, words: [0xf8, 0xa8, 0x50, 0x10, 0x58, 0xe0] },
  { code: 1, words: [0xf8a, 0x850, 0x105, 0x8e0] },
  { code: 2, words: [0xf8a8, 0x5010, 0x58e0] },
  { code: 3, words: [0b11111_101010_01010, 0b00010_010110_11100] },
  { code: 4, words: [0b111110_101010_010100, 0b000100_010110_111000] },
  { code: 5, words: [0xf8a850, 0x1058e0] },
  { code: 6, words: [0b111110_101, 0b010_010100, 0b000100_010, 0b110_111000] },
];

/** Where pixels 1 to 6 land in a window 3 wide and 2 high, for bits 7 to 5 of 36. */
// prettier-ignore
const ORDERS = { 0x00: '123456', 0x40: '321654', 0x80: '456123', 0xc0: '654321', 0x20: '135246', 0x60: '531642', 0xa0: '246135', 0xe0: '642531' };

for (const kind of ['8080', '6800'] as const) {
  describeModule({ preset: 'ssd1963-480x272', bus: { kind, width: 24 } }, (dut) => {
    const send = async (opcode: number, ...parameters: number[]): Promise<void> => {
      await dut.bus.command(opcode);
      await dut.bus.data(parameters);
    };
    const openWindow = async (width: number, height: number): Promise<void> => {
      await send(0x2a, 0x01, 0x00, 0x01, width - 1);
      await send(0x2b, 0x00, 20, 0x00, 19 + height);
    };
    const at = { x: 256, y: 20 };
    beforeEach(() => dut.display.init());

    test.each(FORMATS)('format $code is written and read as the datasheet lays it out', async ({ code, words }) => {
      await send(0xf0, code);
      await openWindow(2, 1);
      await send(0x2c, ...words);
      await expect(dut).toShow(
        ColourFrame.from({ width: 2, height: 1 }, (x) => [0xf8a850, 0x1058e0][x]),
        { at },
      );
      await dut.bus.command(0x2e);
      expect(await dut.bus.read(words.length)).toEqual(words);
      expect(dut.bus).toObeyDatasheet();
    });

    test.each(Object.entries(ORDERS))(
      'address mode %d walks the window as %s, and does not move it',
      async (mode, order) => {
        await send(0x36, Number(mode));
        await openWindow(3, 2);
        await send(0x2c, 1, 2, 3, 4, 5, 6);
        await expect(dut).toShow(
          ColourFrame.from({ width: 3, height: 2 }, (x, y) => Number(order[3 * y + x])),
          { at },
        );
      },
    );

    test('3C and 3E go on where another command broke in', async () => {
      await openWindow(3, 1);
      await send(0x2c, 0x111111);
      await dut.bus.command(0x00);
      await send(0x3c, 0x222222, 0x333333);
      await dut.bus.command(0x2e);
      expect(await dut.bus.read(2)).toEqual([0x111111, 0x222222]);
      await dut.bus.command(0x3e);
      expect(await dut.bus.read(1)).toEqual([0x333333]);
      expect(dut.bus).toObeyDatasheet();
    });

    needs('emulator', () => {
      test('pixels past the end of the window are dropped, and do not wrap', async () => {
        await openWindow(1, 1);
        await send(0x2c, 0xffffff, 0xff0000);
        await expect(dut).toShow(patterns.pixel(at.x, at.y));
        expect(dut.bus).toBreakRule('window-overrun');
      });
    });
  });
}
