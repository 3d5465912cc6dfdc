import { data, describeFamily, patterns, ssd181x } from 'lcdrig';

describeFamily('ssd181x', (dut) => {
  const { glass, chip } = dut.module;
  beforeEach(() => dut.display.init());

  test.each([patterns.filled(), patterns.checkerboard(), patterns.orientation(), patterns.noise()])(
    'shows $name',
    async (pattern) => {
      await dut.display.draw(pattern);
      await expect(dut).toShow(pattern);
      expect(dut.bus).toObeyDatasheet();
    },
  );

  test('A7 reverses the dots and A6 restores them', async () => {
    await dut.display.draw(patterns.orientation());
    await dut.bus.command(0xa7);
    // Unlike Solomon's chips, the ST7565R reverses the icon line too.
    const iconLine = { x: 0, y: glass.height, width: glass.width, height: 1 };
    await expect(dut).toShow(patterns.orientation().inverted(), {
      mask: glass.icons && chip === 'st7565r' ? iconLine : [],
    });
    await dut.bus.command(0xa6);
    await expect(dut).toShow(patterns.orientation());
  });

  test('A5 lights everything, wins over A7, and leaves RAM alone', async () => {
    await dut.display.draw(patterns.diagonal());
    await dut.bus.command(0xa5, 0xa7);
    await expect(dut).toShow(patterns.filled());
    await dut.bus.command(0xa4, 0xa6);
    await expect(dut).toShow(patterns.diagonal());
  });

  test('the start line scrolls without touching RAM', async () => {
    await dut.display.draw(patterns.diagonal());
    const mark = dut.bus.mark();
    await dut.bus.command(0x48);
    // What scrolls in at the bottom depends on how much of RAM the glass covers.
    const region = { x: 0, y: 0, width: glass.width, height: glass.height - 8 };
    await expect(dut).toShow(patterns.diagonal().rolled({ up: 8 }), { region });
    expect(dut.bus.since(mark)).toFollow([ssd181x.startLine(8)]);
  });

  test('the driver sends only what changed', async () => {
    await dut.display.draw(patterns.pixel(10, 10));
    const mark = dut.bus.mark();
    await dut.display.draw(patterns.pixel(10, 10));
    expect(dut.bus.since(mark)).toFollow([]);
    await dut.display.clear();
    expect(dut.bus.since(mark)).toHaveSent(data(0x00));
    expect(dut.bus.since(mark)).not.toHaveSent([data({ count: 1 }), data({ count: 1 })]);
    await expect(dut).toShow(patterns.blank());
  });
});
