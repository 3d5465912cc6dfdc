import { describeFamily, patterns } from 'lcdrig';

describeFamily('tft', (dut) => {
  test('starts as the datasheet asks, and shows a picture upright and in its colours', async () => {
    await dut.display.init();
    await dut.display.draw(patterns.quadrants());
    await expect(dut).toShow(patterns.quadrants());
    expect(dut.bus).toObeyDatasheet();
  });

  test('every line and every pixel works', async () => {
    await expect(dut).toHaveNoDefects();
  });
});
