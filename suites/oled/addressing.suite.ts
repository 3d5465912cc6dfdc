/** SSD1306 rev 1.1, section 10.1, and SH1106 V2.2. Each byte here lights the top row of its page. */
import { describeModule, needs, oled, patterns, type Pattern } from 'lcdrig';

const dots = (...places: [column: number, page: number][]): Pattern =>
  patterns.from('the bytes', (x, y) => places.some(([column, page]) => x === column && y === 8 * page));

describeModule('ssd1306-128x64', (dut) => {
  beforeEach(() => dut.display.init());
  const window = [oled.columnRange({ start: 2, end: 3 }), oled.pageRange({ start: 1, end: 2 })];

  test('horizontal mode goes along the window, and then to its next page', async () => {
    await dut.display.send(oled.addressingMode('horizontal'), ...window);
    await dut.bus.data(1, 1, 1);
    await expect(dut).toShow(dots([2, 1], [3, 1], [2, 2]));
  });

  test("vertical mode goes down first, and after the window's last byte comes its first", async () => {
    await dut.display.send(oled.addressingMode('vertical'), ...window);
    await dut.bus.data(1, 1, 1, 0, 0);
    await expect(dut).toShow(dots([2, 2], [3, 1]));
    expect(dut.bus).toObeyDatasheet();
  });

  test('page mode comes round on the same page', async () => {
    await dut.display.send(...oled.address(4, 127));
    await dut.bus.data(1, 1);
    await expect(dut).toShow(dots([127, 4], [0, 4]));
  });

  // A real oscillator is within a tenth of the typical one, so only the emulator is at a known step.
  needs('emulator', () => {
    // At reset a frame is 54 x 64 clocks of 370 kHz, which is 9.34 ms, and so a step of 5 frames is 46.7 ms.
    const scroll = { direction: 'right', firstPage: 0, lastPage: 7, frames: 5 } as const;

    test('a scroll moves its pages a column a step, and round the edge', async () => {
      await dut.display.draw(dots([126, 0], [126, 1]));
      await dut.display.send(oled.horizontalScroll({ ...scroll, lastPage: 0 }), oled.startScroll());
      await dut.bus.wait('150ms');
      await expect(dut).toShow(dots([1, 0], [126, 1]));
    });

    test('a diagonal one moves up too, below the fixed rows', async () => {
      await dut.display.draw(dots([10, 0], [10, 4]));
      await dut.display.send(oled.scrollArea({ top: 8, rows: 56 }));
      await dut.display.send(oled.diagonalScroll({ ...scroll, direction: 'left', rows: 4 }), oled.startScroll());
      await expect(dut).toShow(dots([8, 0], [8, 3]), { within: '100ms' });
    });
  });
});

describeModule('sh1106-128x64', (dut) => {
  test('its glass starts at column 2, and its column stops at 131', async () => {
    await dut.display.init();
    await dut.display.send(...oled.address(0, 2));
    await dut.bus.data(1);
    await dut.display.send(...oled.address(1, 129));
    await dut.bus.data(1, 1, 1, 1, 1, 1);
    await expect(dut).toShow(dots([0, 0], [127, 1]));
    expect(dut.bus).toBreakRule('column-overflow');
  });
});
