import { describeFamily, describeModule, needs, patterns } from 'lcdrig';
import { MEMBERS } from './members';

for (const { module } of MEMBERS) {
  describeModule(module, (dut) => {
    beforeEach(() => dut.display.init());

    test('a byte is a column of eight rows with D0 at the top, at the page and column set', async () => {
      await dut.bus.command(0xb2, 0x12, 0x05);
      await dut.bus.data(0x01, 0x82, 0x0f);
      const bytes = `
        .#.#.
        ..##.
        ...#.
        ...#.
        .....
        .....
        .....
        ..#..`;
      await expect(dut).toShow(bytes, { at: { x: 0x24, y: 16 } });
      await expect(dut).toShow(patterns.blank(), { mask: { x: 0x25, y: 16, width: 3, height: 8 } });
    });

    // It breaks a rule on purpose, which is not done to a real module.
    needs('emulator', () => {
      test('the column stops at 131, and the page does not advance', async () => {
        await dut.bus.command(0xb0, 0x18, 0x02);
        await dut.bus.data(0x01, 0x02, 0x04, 0x08);
        await expect(dut).toShow(patterns.from('two dots', (x, y) => (x === 130 && y === 0) || (x === 131 && y === 3)));
        expect(dut.bus).toBreakRule('column-overflow');
      });
    });
  });
}

describeFamily('ssd181x', (dut) => {
  needs('read-back', () => {
    beforeEach(async () => {
      await dut.display.init();
      if (dut.module.cascade) await dut.bus.select('master');
      await dut.bus.command(0xb1, 0x10, 0x04);
      await dut.bus.data(0x11, 0x22, 0x44);
      await dut.bus.command(0x10, 0x04);
    });

    test('after a dummy read, reads give RAM and advance the column', async () => {
      const [, ...bytes] = await dut.bus.read(4);
      expect(bytes).toEqual([0x11, 0x22, 0x44]);
      expect(dut.bus).toObeyDatasheet();
    });

    test('between E0 and EE only writes advance the column, and EE restores it', async () => {
      await dut.bus.command(0xe0);
      for (let i = 0; i < 2; i++) {
        const [, byte] = await dut.bus.read(2);
        await dut.bus.data(byte | 0x80);
      }
      await dut.bus.command(0xee);
      const [, ...bytes] = await dut.bus.read(4);
      expect(bytes).toEqual([0x91, 0xa2, 0x44]);
      expect(dut.bus).toObeyDatasheet();
    });

    test('the status gives the remap, the display switch and the maker (Table 6)', async () => {
      const maker = dut.module.chip === 'st7565r' ? 0b0000 : 0b1010;
      await dut.bus.command(0xa0);
      expect(await dut.bus.status()).toBe(0b0100_0000 | maker);
      await dut.bus.command(0xa1, 0xae);
      expect(await dut.bus.status()).toBe(0b0010_0000 | maker);
    });
  });
});

describeModule('ssd1815-132x64-icons', (dut) => {
  test('the icon line is D0 of page 8, and is neither scrolled nor reversed', async () => {
    await dut.display.init();
    await dut.bus.command(0xb8, 0x10, 0x00);
    await dut.bus.data(0x01, 0xfe, 0xff);
    await dut.bus.command(0x45, 0xa7);
    await expect(dut).toShow(patterns.from('two icons under a full field', (x, y) => y < 64 || x === 0 || x === 2));
  });
});
