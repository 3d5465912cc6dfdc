/** The HD44780U datasheet's instructions and address maps, as raw bytes. */
import { character, describeModule, Frame, needs, patterns, type Dut } from 'lcdrig';

/** Sends instruction bytes, on whichever bus the module has. */
function send({ display }: Dut, ...bytes: number[]): Promise<void> {
  return display.send({ ...character.nop(), bytes });
}

describeModule('hd44780-16x2', (dut) => {
  beforeEach(() => dut.display.init());

  test('the second line starts at 40, and follows 27', async () => {
    await send(dut, 0x80 | 0x27);
    await dut.display.writeText(' next');
    await expect(dut).toShowText(['', 'next']);
    expect(dut).toHaveState({ address: 0x44 });
  });

  test('67 leads back to 00', async () => {
    await send(dut, 0x80 | 0x67);
    await dut.display.writeText(' 0');
    await expect(dut).toShowText('0');
  });

  test('04 writes from right to left, and clear sets increment again', async () => {
    await send(dut, 0x04, 0x83);
    await dut.display.writeText('cba');
    await expect(dut).toShowText(' abc');
    await send(dut, 0x01);
    await dut.display.writeText('ab');
    await expect(dut).toShowText('ab');
  });

  test('after one shift left the lines start at 01 and 41, and after one right at 27 and 67', async () => {
    await dut.display.print(['ab', 'cd']);
    await send(dut, 0xa7);
    await dut.display.writeText('x');
    await send(dut, 0xe7);
    await dut.display.writeText('y');
    await send(dut, 0x18);
    await expect(dut).toShowText(['b', 'd']);
    await send(dut, 0x1c, 0x1c);
    await expect(dut).toShowText(['xab', 'ycd']);
    expect(dut).toHaveState({ address: 0x00 });
  });

  test('07 scrolls the text past a cursor that stands still', async () => {
    await send(dut, 0x07, 0x90);
    await dut.display.writeText('in');
    await expect(dut).toShowText('in'.padStart(16));
    expect(dut.bus).toObeyDatasheet();
  });

  test('10 and 14 move the cursor and leave the text', async () => {
    await dut.display.writeText('ab');
    await send(dut, 0x10, 0x10, 0x14);
    await dut.display.writeText('X');
    await expect(dut).toShowText('aX');
  });

  test('one line leaves the second row blank', async () => {
    await dut.display.print(['top', 'bottom']);
    await send(dut, dut.module.bus.width === 4 ? 0x20 : 0x30);
    await expect(dut).toShowText('top');
    expect(dut.bus).toBreakRule('panel-mismatch');
  });

  needs('emulator', () => {
    test('blink fills the cell for 379 ms in every 758', async () => {
      const filled = patterns.from('one cell', (x, y) => x < 5 && y < 8);
      await send(dut, 0x0d);
      await dut.bus.wait('375ms');
      await expect(dut).toShow(patterns.blank());
      await dut.bus.wait('10ms');
      await expect(dut).toShow(filled);
      await dut.bus.wait('370ms');
      await expect(dut).toShow(filled);
      await expect(dut).toShowText('');
    });

    test('clear is busy for 1.52 ms, and the status holds the address', async () => {
      await dut.bus.command(0x01);
      await dut.bus.wait('1.5ms');
      expect(await dut.bus.status()).toBe(0x80);
      await dut.bus.wait('30us');
      expect(await dut.bus.status()).toBe(0x00);
      await dut.bus.command(0xc5);
      expect(await dut.bus.status()).toBe(0xc5);
      await dut.bus.wait('38us');
      expect(await dut.bus.status()).toBe(0x45);
    });

    test('a write while busy is lost', async () => {
      await dut.bus.data(0x61, 0x62);
      await expect(dut).toShowText('a');
      expect(dut.bus).toBreakRule('write-while-busy');
    });

    test('a read gives the cell at the address, and never shifts', async () => {
      await dut.display.print('ok');
      await send(dut, 0x07, 0x81);
      expect(await dut.bus.read(1)).toEqual([0x6b]);
      expect(dut).toHaveState({ address: 2, shift: 0 });
    });

    test('1/16 duty at 270 kHz is 84.3 frames a second', () => {
      expect(dut).toMeasure('frameHz', { nominal: 84.3, percent: 0.2 });
    });
  });
});

describeModule('hd44780-16x2-i2c', (dut) => {
  needs('emulator', () => {
    test('a read on four lines takes two pulses, high nibble first', async () => {
      await dut.display.init();
      await send(dut, 0xc5);
      expect([await dut.bus.status(), await dut.bus.status()]).toEqual([0x40, 0x50]);
    });
  });

  test('3, 3, 3, 2 recovers from a lost nibble', async () => {
    await dut.display.init();
    await dut.bus.data(0x40);
    await dut.display.init();
    await dut.display.print('again');
    await expect(dut).toShowText('again');
    expect(dut.bus).toBreakRule('nibble-desync');
  });
});

describe.each([
  ['hd44780-20x4', [0x00, 0x40, 0x14, 0x54]],
  ['hd44780-16x4', [0x00, 0x40, 0x10, 0x50]],
  ['hd44780-40x2', [0x00, 0x40]],
  ['hd44780-8x2', [0x00, 0x40]],
])('row addresses', (module, starts) => {
  describeModule(module, (dut) => {
    test('each row starts at its address', async () => {
      await dut.display.init();
      for (const [row, start] of starts.entries()) {
        await send(dut, 0x80 | start);
        await dut.display.writeText(`r${row}`);
      }
      await expect(dut).toShowText(starts.map((_, row) => `r${row}`));
    });
  });
});

describe.each([
  ['hd44780-16x1', 0x08],
  ['hd44780-16x1-split', 0x40],
])('one row', (module, ninth) => {
  describeModule(module, (dut) => {
    test('the ninth cell is at its address', async () => {
      await dut.display.init();
      await send(dut, 0x80 | ninth);
      await dut.display.writeText('9');
      await expect(dut).toShowText('9'.padStart(9));
    });
  });
});

describeModule('msm6222-16x1-5x10', (dut) => {
  test('a tall glyph has 11 rows from 16 times its number, and bit 0 of its code is ignored', async () => {
    await dut.display.init();
    await dut.display.defineGlyph(2, [...Array<number>(10).fill(0), 0x15]);
    expect(dut.bus).toHaveSent(character.cgramAddress(0x10));
    await dut.display.writeText('\x03');
    await expect(dut).toShow(Frame.fromAscii('#.#.#'), { at: { x: 0, y: 10 } });
  });
});

describeModule('hd44780-16x2', (dut) => {
  needs('emulator', () => {
    test('a cold start needs its wait', async () => {
      await dut.cyclePower();
      await dut.bus.wait('9ms');
      await dut.bus.command(0x30);
      expect(dut.bus).toBreakRule('write-while-busy');
    });
  });
});
