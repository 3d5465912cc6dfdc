import { describeFamily, needs, patterns } from 'lcdrig';

describeFamily('oled', (dut) => {
  test('starts as the datasheet asks, and shows a picture upright', async () => {
    await dut.display.init();
    await dut.display.draw(patterns.orientation());
    await expect(dut).toShow(patterns.orientation());
    expect(dut.bus).toObeyDatasheet();
  });

  test('every line and every pixel works', async () => {
    await expect(dut).toHaveNoDefects();
  });

  needs('camera', () => {
    test('the glass is even', async () => {
      await dut.display.init();
      await expect(dut).toMeasureOptics({ contrast: { min: 2 }, uniformity: { min: 75 } });
    });
  });
});
