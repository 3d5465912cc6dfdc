import { describeModule, Frame } from 'lcdrig';
import { openPromisified } from 'lcdrig/i2c-bus';
import { Oled } from '../oled';

const corner = (x: number, y: number): boolean => x < 40 && y < 12;

describeModule('ssd1306-128x64', (dut) => {
  test('draws in the top left corner', async () => {
    dut.wire({ i2c: { address: 0x3c } });
    const oled = new Oled(await openPromisified(1));
    await oled.start();
    await oled.draw(corner);
    await expect(dut).toShow(Frame.from(dut.module, corner));
    expect(dut).toObeyDatasheet();
  });
});
