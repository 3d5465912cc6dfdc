export interface Board {
  readonly model: string;
  /** The header's chip comes last, so that a program cannot get by with taking the first. */
  readonly chips: readonly { readonly label: string; readonly base: number; readonly lines: number }[];
  /** The SPI clock is this over an even number. */
  readonly spiCoreHz: number;
  readonly onlyEightBitSpi: boolean;
}

const pi4 = (base: number, expander: number): Board => ({
  model: 'Raspberry Pi 4 Model B Rev 1.5',
  chips: [
    { label: 'raspberrypi-exp-gpio', base: expander, lines: 8 },
    { label: 'pinctrl-bcm2711', base, lines: 58 },
  ],
  spiCoreHz: 500e6,
  onlyEightBitSpi: true,
});

const pi5 = (base: number, system: number): Board => ({
  model: 'Raspberry Pi 5 Model B Rev 1.0',
  chips: [
    { label: 'gpio-brcmstb@107d508500', base: system, lines: 32 },
    { label: 'pinctrl-rp1', base, lines: 54 },
  ],
  spiCoreHz: 200e6,
  onlyEightBitSpi: false,
});

/** With no kernel in its name, a board has 6.6 or later. */
export const BOARDS = { pi4: pi4(512, 570), pi5: pi5(571, 512), 'pi4-5.15': pi4(0, 504), 'pi5-6.1': pi5(399, 480) };

export type BoardName = keyof typeof BOARDS;
