import { describeFamily, needs } from 'lcdrig';

// SSD1963 datasheet rev 1.5, section 9: each read command, and its answer after a reset.
// prettier-ignore
const AT_RESET: [number, number[]][] = [
  [0x0a, [0x08]], [0x0b, [0]], [0x0d, [0x03]], [0x0e, [0]], [0x45, [0, 0]], [0xa1, [0x01, 0x57, 0x61, 0x01, 0xff]],
  [0xb1, [0x00, 0x20, 0x02, 0x7f, 0x01, 0xdf, 0x00]], [0xb5, [0x02, 0xaf, 0x00, 0x20, 0x07, 0, 0, 0]],
  [0xb7, [0x01, 0xef, 0x00, 0x04, 0x01, 0, 0]], [0xb9, [0, 0]], [0xbd, [0x40, 0x80, 0x40, 0]], [0xbf, [0, 0, 0, 0, 0, 0, 0]],
  [0xd1, [0x42]], [0xd5, [0, 0, 0, 0, 0, 0, 0, 0, 0]], [0xe3, [0x2d, 0x23, 0]], [0xe4, [0]], [0xe7, [0x07, 0xff, 0xff]], [0xf1, [5]],
];

describeFamily('ssd196x', (dut) => {
  const send = async (opcode: number, ...parameters: number[]): Promise<void> => {
    await dut.bus.command(opcode);
    await dut.bus.data(parameters);
  };
  const ask = async (opcode: number, count = 1): Promise<number[]> => {
    await dut.bus.command(opcode);
    return (await dut.bus.read(count)).map((word) => word & 0xff);
  };

  needs('read-back', () => {
    test('every register reads its reset value, with no dummy word', async () => {
      for (const [opcode, bytes] of AT_RESET)
        expect([opcode, await ask(opcode, bytes.length)]).toEqual([opcode, bytes]);
    });

    test('the post processor, the generators, their ROPs and the thresholds read back', async () => {
      const generators = [0xc0, 0xc2, 0xc4, 0xc6].map((opcode) => [opcode, 0x80, 0, opcode, 0, 2, 0x08, 8]);
      const rops = [0xc8, 0xca, 0xcc, 0xce].map((opcode) => [opcode, 0x26, opcode]);
      const registers = [
        [0xbc, 0x41, 0x82, 0x43, 0],
        [0xd4, 0, 0x16, 0x80, 0, 0x38, 0x40, 0, 0x87, 0],
        ...generators,
        ...rops,
      ];
      for (const [opcode, ...bytes] of registers) await send(opcode, ...bytes);
      for (const [opcode, ...bytes] of registers) expect(await ask(opcode + 1, bytes.length)).toEqual(bytes);
    });

    test('0A, 0B, 0D and 0E tell the modes', async () => {
      await dut.bus.command(0x39, 0x12, 0x21);
      await send(0x26, 0x02);
      await send(0x36, 0xff);
      await send(0x35, 0x00);
      expect([await ask(0x0a), await ask(0x0b), await ask(0x0d), await ask(0x0e)].flat()).toEqual([
        0x60, 0xfc, 0x21, 0x80,
      ]);
      await dut.bus.command(0x34);
      expect(await ask(0x0e)).toEqual([0]);
    });

    test('the PLL locks in 100 µs, and survives a soft reset that the other registers do not', async () => {
      await send(0xe2, 0x1d, 0x02, 0x04);
      await send(0xe0, 0x01);
      await dut.bus.wait('100us');
      expect(await ask(0xe4)).toEqual([0x04]);
      await send(0xf0, 0x03);
      await send(0xe6, 0x03, 0x85, 0x1d);
      await dut.bus.command(0x01);
      await dut.bus.wait('5ms');
      expect([await ask(0xe4), await ask(0xe3), await ask(0xf1), await ask(0xe7, 3)].flat()).toEqual([
        0x04, 0x1d, 5, 0x07, 0xff, 0xff,
      ]);
    });

    test('GPIO0 follows 11 and 10 until it is made a plain pin', async () => {
      await send(0xb8, 0x0f, 0x00);
      await dut.bus.command(0x11);
      await dut.bus.wait('5ms');
      expect(await ask(0xbb)).toEqual([0x01]);
      await dut.bus.command(0x10);
      await dut.bus.wait('5ms');
      await send(0xba, 0x05);
      expect(await ask(0xbb)).toEqual([0x04]);
      await send(0xb8, 0x0f, 0x01);
      expect(await ask(0xbb)).toEqual([0x05]);
    });
  });
});
