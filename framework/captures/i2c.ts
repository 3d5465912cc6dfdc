/** From the two lines of an I2C bus to the ports of the expander on it. */
import { InputError } from '../base/errors';
import { hex } from '../base/words';
import type { Expander } from '../bus/pins/expanders';
import type { Tap } from '../bus/pins/tap';
import type { OnChange } from './capture';

/** The bits of the levels that it takes. */
const [SCL, SDA] = [1, 2];

function isExpander(address: number): boolean {
  return (address >= 0x20 && address <= 0x27) || (address >= 0x38 && address <= 0x3f);
}

export class I2cDecoder {
  /** Expanders' addresses that were called, and did not answer. */
  readonly silent = new Set<number>();
  /** Transfers that ended part of the way through a byte. */
  slips = 0;
  private levels?: number;
  /** Undefined outside a transfer. */
  private transfer?: { bits: number; word: number; isOurs?: boolean; isRead?: boolean };
  /** It is given the backpack's transfers. */
  tap?: Tap;
  /** Every address that answered. */
  readonly answered = new Set<number>();

  constructor(
    private readonly file: string,
    private readonly expander: Expander,
    /** The ports that the module can pull low in a read. */
    private readonly dataPorts: number,
    private readonly onPorts: OnChange,
    /** The backpack's address. With none given, it is the one expander that answers. */
    public address?: number,
    private readonly isGiven: boolean = address !== undefined,
  ) {}

  get clockedBits(): number {
    return this.transfer?.bits ?? 0;
  }

  change(at: number, levels: number): void {
    const before = this.levels ?? levels;
    this.levels = levels;
    if (!(levels & SCL)) return;
    if (!(before & SCL)) return this.bit(levels & SDA ? 1 : 0, at);
    if (levels === before) return;
    // The clock rises once more before a stop or a repeated start.
    if (this.transfer && this.transfer.bits > 1) this.slips += 1;
    this.transfer = levels & SDA ? undefined : { bits: 0, word: 0 };
  }

  private bit(level: number, at: number): void {
    const { transfer } = this;
    if (!transfer) return;
    if (++transfer.bits <= 8) return void (transfer.word = (transfer.word << 1) | level);
    const [byte, isAcknowledged] = [transfer.word, level === 0];
    transfer.bits = transfer.word = 0;
    if (transfer.isOurs === undefined) {
      transfer.isOurs = this.call(byte >> 1, isAcknowledged);
      transfer.isRead = (byte & 1) === 1;
      if (isAcknowledged) this.answered.add(byte >> 1);
      if (!transfer.isOurs) return;
      this.expander.start();
      this.tap?.beginTransfer();
    } else if (transfer.isOurs && transfer.isRead) {
      this.expander.read(byte);
      this.onPorts(at, this.expander.ports & (byte | ~this.dataPorts));
    } else if (transfer.isOurs && isAcknowledged) {
      this.expander.write(byte);
      this.tap?.transfer(at, byte);
      this.onPorts(at, this.expander.ports);
    }
  }

  private call(address: number, isAcknowledged: boolean): boolean {
    if (this.isGiven ? address !== this.address : !isExpander(address)) return false;
    if (!isAcknowledged) {
      this.silent.add(address);
      return false;
    }
    this.address ??= address;
    if (address === this.address) return true;
    throw new InputError(
      `${this.file}: both 0x${hex(this.address)} and 0x${hex(address)} answer on this I2C bus. Say which is the backpack with --address`,
    );
  }
}
