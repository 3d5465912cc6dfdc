/** SSD1306 rev 1.1, tables 10-1 to 10-3, on glass whose row y is on COM y. */
import { describeModule, oled, patterns } from 'lcdrig';

const PLAIN = { chip: 'ssd1306', glass: { width: 128, height: 64, comPins: 'sequential' } } as const;

describeModule(PLAIN, (dut) => {
  beforeEach(() => dut.display.init());

  test.each([
    // Rows scanned, offset, start line, reversed; then a row of RAM, and the COM that shows it.
    [64, 8, 0, false, 8, 0],
    [64, 8, 0, false, 0, 56],
    [64, 0, 8, false, 7, 63],
    [56, 8, 0, false, 55, 47],
    [56, 0, 8, false, 63, 55],
    [64, 0, 0, true, 0, 63],
    [64, 8, 0, true, 7, 0],
    [48, 0, 0, true, 47, 0],
    [48, 8, 0, true, 0, 55],
  ])('%i rows, offset %i, start line %i, reversed %s: RAM row %i is on COM%i', async (...given) => {
    const [rows, offset, line, isReversed, row, com] = given;
    await dut.display.draw(patterns.row(row));
    await dut.display.send(oled.multiplex(rows), oled.displayOffset(offset), oled.startLine(line));
    await dut.display.send(oled.comRemap(isReversed));
    await expect(dut).toShow(patterns.row(com));
  });

  test.each([
    ['sequential', true, 1, 33],
    ['alternative', false, 1, 32],
    ['alternative', false, 62, 31],
    ['alternative', true, 0, 32],
    ['alternative', true, 63, 31],
  ] as const)('%s pins, exchanged %s: row %i is on COM%i', async (order, isExchanged, row, com) => {
    await dut.display.draw(patterns.row(row));
    await dut.display.send(oled.comPins(order, isExchanged));
    await expect(dut).toShow(patterns.row(com));
  });

  test('A1 changes only what is written after it (10.1.8)', async () => {
    await dut.display.draw(patterns.column(3));
    await dut.display.send(oled.segmentRemap(), ...oled.address(0, 0));
    await dut.bus.data(0x01);
    await expect(dut).toShow(patterns.from('both', (x, y) => x === 3 || (x === 127 && y === 0)));
  });

  test('A5 lights every pixel, even under A7', async () => {
    await dut.display.send(oled.reverse(), oled.entireOn());
    await expect(dut).toShow(patterns.filled());
  });

  test('without its charge pump the glass is dark', async () => {
    await dut.display.send(oled.entireOn(), oled.chargePump(false));
    await expect(dut).toShow(patterns.blank());
    expect(dut.bus).toBreakRule('power-off');
  });
});
