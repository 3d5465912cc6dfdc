import { describeModule, patterns, type Pattern } from 'lcdrig';
import { MEMBERS } from './members';

for (const { module, rows, firstOf17 } of MEMBERS) {
  describeModule(module, (dut) => {
    beforeEach(() => dut.display.init());

    test('A1 turns round all 132 columns', async () => {
      await dut.bus.command(0xa1, 0xb0, 0x10, 0x00);
      await dut.bus.data(0x01);
      await expect(dut).toShow(patterns.pixel(131, 0));
    });

    test('C8 flips the rows at once, whatever its three low bits', async () => {
      await dut.display.draw(patterns.orientation());
      await dut.bus.command(0xcd);
      await expect(dut).toShow(patterns.orientation().mirroredY());
      await dut.bus.command(0xc7);
      await expect(dut).toShow(patterns.orientation());
    });

    test('start line 38h puts RAM row 0 on COM8, or ninth from the end when remapped (Figure 8)', async () => {
      await dut.display.draw(patterns.row(0));
      await dut.bus.command(0x78);
      await expect(dut).toShow(patterns.row(8));
      await dut.bus.command(0xc8);
      await expect(dut).toShow(patterns.row(rows - 9));
    });

    test('A8 centres a reduced scan, and D3 moves it (Table 8)', async () => {
      const band = (first: number): Pattern =>
        patterns.from(`17 rows from ${first}`, (_, y) => y >= first && y < first + 17);
      await dut.display.draw(patterns.filled());
      await dut.bus.command(0xa8, 0x10);
      await expect(dut).toShow(band(firstOf17));
      await dut.bus.command(0xd3, 7);
      await expect(dut).toShow(band(firstOf17 - 7));
      await dut.bus.command(0xd3, 64 - 8);
      await expect(dut).toShow(band(firstOf17 + 8));
      expect(dut.bus).toObeyDatasheet();
    });

    test('C8 reverses within the rows scanned', async () => {
      await dut.display.draw(patterns.row(0));
      await dut.bus.command(0xa8, 0x10, 0xc8);
      await expect(dut).toShow(patterns.row(firstOf17 + 16));
    });
  });
}
