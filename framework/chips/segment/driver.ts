import { SECOND } from '../../base/duration';
import { checkKeys } from '../../base/input/arguments';
import { checkCommands, type Command } from '../../bus/command';
import type { Bus } from '../../bus/port';
import { Frame } from '../../glass/frame';
import type { Picture } from '../../glass/picture';
import type { Text } from '../../glass/text';
import type { Lettering } from '../abilities';
import type { Display, InitOptions, Resolve, TextOptions } from '../display';
import type { Board } from './board';
import { wordsFor } from './chain';
import { commands } from './commands';

const USUAL_FRAME_HZ = 70;

export class Driver implements Display {
  readonly print?: Display['print'];

  constructor(
    private readonly board: Board,
    private readonly bus: Bus,
    /** The level of the polarity signal, after all traffic, a suite's own included. */
    private readonly level: () => number,
    private readonly resolve: Resolve,
    lettering?: Lettering,
  ) {
    if (!lettering) return;
    this.print = async (text: Text, options: TextOptions = {}) => {
      checkKeys('print', options, ['icons']);
      await this.show(lettering.spell(text, options));
    };
  }

  async init(options: InitOptions = {}): Promise<void> {
    if (Object.keys(options).length > 0)
      throw new TypeError("init takes no options here: the drive voltage and the frame rate are the module file's");
    await this.clear();
  }

  async draw(picture: Picture): Promise<void> {
    await this.show((await this.resolve(picture)) as Frame);
  }

  clear(): Promise<void> {
    return this.show(new Frame(this.board));
  }

  async send(...list: Command[]): Promise<void> {
    await this.bus.command(...checkCommands(list).map(({ bytes }) => bytes));
  }

  async sleep(): Promise<void> {
    throw new TypeError(`the ${this.board.chip.toUpperCase()} is modelled without a sleep mode: use clear()`);
  }

  wake(): Promise<void> {
    return this.sleep();
  }

  async powerOff(): Promise<void> {
    await this.clear();
    if (this.board.hostPolarity) await this.bus.reset();
  }

  /** Where the host makes the polarity signal, it runs for one whole period, which leaves no charge on the glass. */
  private async show(frame: Frame): Promise<void> {
    const { board, bus } = this;
    const frameNs = SECOND / (board.frameHz ?? USUAL_FRAME_HZ);
    if (board.raster) {
      await this.scan(frame, frameNs);
      return this.scan(frame, frameNs);
    }
    await bus.data(wordsFor(board, (x, y) => frame.get(x, y)));
    await this.send(commands.load());
    if (!board.hostPolarity) return;
    await this.reverse();
    await this.pause(frameNs / 2, 0);
    await this.reverse();
    await this.pause(frameNs / 2, board.clocks + 1);
  }

  private async scan(frame: Frame, frameNs: number): Promise<void> {
    const { board, bus } = this;
    for (let y = 0; y < board.duty; y++) {
      await bus.data(wordsFor(board, (x) => frame.get(x, y)));
      if (y === 0) await this.reverse();
      await this.send(y === 0 ? commands.loadFirst() : commands.load());
      await this.pause(frameNs / board.duty, board.clocks + Number(y === board.duty - 1));
    }
  }

  private reverse(): Promise<void> {
    return this.send(commands.polarity(this.level() ? 0 : 1));
  }

  /** Waits out a time, less the cycles that will follow in it. */
  private pause(ns: number, cycles: number): Promise<void> {
    return this.bus.wait(`${Math.max(0, Math.round(ns - cycles * this.board.cycleNs))}ns`);
  }
}
