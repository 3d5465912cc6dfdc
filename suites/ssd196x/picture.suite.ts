import { describeFamily, needs, patterns, ssd196x } from 'lcdrig';

describeFamily('ssd196x', (dut) => {
  const { width, height } = dut.module;
  const quadrants = patterns.quadrants();
  beforeEach(async () => {
    await dut.display.init();
    await dut.display.draw(quadrants);
  });

  test('starts within the datasheet, and shows what is drawn', async () => {
    await expect(dut).toShow(quadrants);
    expect(dut).toHaveState({ displayOn: true, pllLocked: true, width, height });
    expect(dut.bus).toObeyDatasheet();
  });

  test('28 blanks the panel and keeps the picture for 29', async () => {
    await dut.bus.command(0x28);
    await expect(dut).toShow(patterns.solid('#000000'));
    await dut.bus.command(0x29);
    await expect(dut).toShow(quadrants);
  });

  test('21 inverts the output, and 20 ends that', async () => {
    await dut.bus.command(0x21);
    await expect(dut).toShow(quadrants.inverted());
    await dut.bus.command(0x20);
    await expect(dut).toShow(quadrants);
  });

  test('39 keeps only the top bit of each channel, and 38 ends that', async () => {
    await dut.display.draw(patterns.solid('#90709c'));
    await dut.bus.command(0x39);
    await expect(dut).toShow(patterns.solid('#ff00ff'));
    await dut.bus.command(0x38);
    await expect(dut).toShow(patterns.solid('#90709c'));
  });

  test('bits 1, 0 and 3 of 36 mirror the output and exchange red and blue, at once', async () => {
    await dut.bus.command(0x36);
    await dut.bus.data(0x02);
    await expect(dut).toShow(quadrants.mirroredX());
    await dut.display.send(ssd196x.addressMode({ flipY: true }));
    await expect(dut).toShow(quadrants.mirroredY());
    await dut.display.draw(patterns.solid('#ff8000'));
    await dut.display.send(ssd196x.addressMode({ bgr: true }));
    await expect(dut).toShow(patterns.solid('#0080ff'));
  });

  test('37 scrolls between the fixed areas of 33, and 13 ends it', async () => {
    const original = quadrants.render(dut.module);
    await dut.display.send(
      ssd196x.scrollArea({ top: 6, rows: height - 14, bottom: 8 }),
      ssd196x.scrollStart({ row: 16 }),
    );
    const row = (y: number): number => (y < 6 || y >= height - 8 ? y : 6 + ((y + 4) % (height - 14)));
    await expect(dut).toShow(patterns.inColours('scrolled by 10', (x, y) => original.get(x, row(y))));
    await dut.bus.command(0x13);
    await expect(dut).toShow(quadrants);
  });

  test('12 shows only the rows of 30, which may wrap round', async () => {
    const rows = (isShown: (y: number) => boolean): ReturnType<typeof patterns.from> =>
      patterns.from('white rows', (_, y) => isShown(y));
    await dut.display.draw(patterns.filled());
    await dut.display.send(ssd196x.partialArea({ start: 8, end: 19 }), ssd196x.partialMode());
    await expect(dut).toShow(rows((y) => y >= 8 && y <= 19));
    await dut.display.send(ssd196x.partialArea({ start: 19, end: 8 }));
    await expect(dut).toShow(rows((y) => y <= 8 || y >= 19));
  });

  needs('read-back', () => {
    test('deep sleep ends with two reads, and keeps the picture (application note 3.3 and 3.4)', async () => {
      await dut.display.deepSleep();
      await dut.display.wake();
      await expect(dut).toShow(quadrants);
      expect(dut.bus).toObeyDatasheet();
    });
  });
});
