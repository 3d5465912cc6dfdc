import { describeModule } from 'lcdrig';

describeModule('hd44780-16x2', (dut) => {
  test('the menu follows the knob, the button and the serial port', async () => {
    const uno = dut.firmware('../menu/build/menu.ino.hex', { board: 'uno', rig: '../uno.rig.json' });
    uno.setVolts('A0', 2.5);
    await expect(dut).toShowText(['> Volume', '50 %'], { within: '200ms' });

    await uno.press(7);
    await expect(dut).toShowText(['> Guest', 'nobody']);
    expect(uno.read()).toBe('1\r\n');

    uno.write('Ada\n');
    await expect(dut).toShowText(['> Guest', 'Ada'], { within: '100ms' });
    expect(dut).toObeyDatasheet();
  });
});
