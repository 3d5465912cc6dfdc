/** A VCD's value changes. */
import { quoted } from '../base/input/files';
import type { VcdHeader } from './vcd-header';
import type { Tokens } from './vcd-tokens';

interface Variable {
  readonly width: number;
  /** Its bits that were asked for, and where each goes in the levels. */
  readonly taps: { bit: number; mask: number }[];
}

enum Value {
  Low = 1,
  High,
  Floating,
  Unknown,
}

/** By character code. The letters beyond x and z are VHDL's. */
const VALUES = new Uint8Array(128);
['0lL', '1hH', 'zZ', 'xXuUwW-'].forEach((letters, index) => {
  for (const letter of letters) VALUES[letter.charCodeAt(0)] = Value.Low + index;
});

const HASH = 0x23;
const ZERO = 0x30;
const EXACT_DIGITS = 15;

/** Steps through the file, one time after another. Each mask has a bit for each channel asked for. */
export class VcdBody {
  /** Of the step last read, in nanoseconds from the first. */
  at = 0;
  /** The channels that have had a level. */
  known = 0;
  /** Those that have been z. */
  floated = 0;
  /** Those that have been x after they had a level. */
  lapsed = 0;
  private started = false;
  private ended = false;
  private ticks = 0;
  private origin = 0n;
  private smallOrigin = 0;
  private readonly variables = new Map<string, Variable>();
  /** Those with a one-character identifier, by its code. */
  private readonly short = new Array<Variable | undefined>(128).fill(undefined);

  constructor(
    private readonly tokens: Tokens,
    private readonly header: VcdHeader,
    wanted: readonly number[],
    public levels: number,
  ) {
    for (const [id, width] of header.widths) {
      const variable = { width, taps: [] };
      this.variables.set(id, variable);
      if (id.length === 1) this.short[id.charCodeAt(0)] = variable;
    }
    wanted.forEach((index, place) => {
      const { id, bit } = header.channels[index];
      this.variables.get(id)?.taps.push({ bit, mask: 1 << place });
    });
  }

  /** Takes in all changes of the next time. False once there is none. */
  step(): boolean {
    if (this.ended) return false;
    const { tokens } = this;
    this.at = (this.ticks * this.header.tickFs) / 1e6;
    while (tokens.next()) {
      const code = tokens.text.charCodeAt(tokens.start);
      if (code === HASH) {
        const ticks = this.time();
        if (ticks === this.ticks) continue;
        if (ticks < this.ticks) throw this.tokens.wrong('is earlier than the time before it');
        this.ticks = ticks;
        return true;
      }
      if (VALUES[code]) {
        for (const { bit, mask } of this.variable(1).taps) this.set(mask, bit ? extension(VALUES[code]) : VALUES[code]);
      } else this.other(tokens.word());
    }
    if (!this.started) throw tokens.error('there are no samples in it');
    return (this.ended = true);
  }

  private time(): number {
    const { text, start, end } = this.tokens;
    let ticks = 0;
    for (let i = start + 1; i < end; i++) {
      const digit = text.charCodeAt(i) - ZERO;
      ticks = digit >= 0 && digit <= 9 ? ticks * 10 + digit : NaN;
    }
    if (!(ticks < 1e30) || end === start + 1) throw this.tokens.wrong('is not a time');
    if (!this.started) {
      this.started = true;
      this.origin = BigInt(this.tokens.word(1));
      this.smallOrigin = Number(this.origin);
    }
    return end - start > EXACT_DIGITS ? Number(BigInt(this.tokens.word(1)) - this.origin) : ticks - this.smallOrigin;
  }

  private other(word: string): void {
    const { tokens } = this;
    if (word[0] === '$') {
      if (/^\$(dump(vars|all|on|off)|end)$/i.test(word)) return;
      if (!/^\$(comment|vcdclose)$/i.test(word)) throw this.tokens.wrong('does not belong among the value changes');
      tokens.section();
      return;
    }
    const isVector = /^b[01xzlhuw-]+$/i.test(word);
    if (!isVector && !/^[rs]/i.test(word)) throw this.tokens.wrong('is neither a time nor a value');
    if (!tokens.next()) throw this.tokens.wrong('has no identifier');
    const { width, taps } = this.variable(0);
    if (taps.length === 0) return;
    if (!isVector || word.length - 1 > width) throw tokens.error(`${quoted(word)} does not fit a ${width}-bit signal`);
    for (const { bit, mask } of taps) {
      const place = word.length - 1 - bit;
      this.set(mask, place > 0 ? VALUES[word.charCodeAt(place)] : extension(VALUES[word.charCodeAt(1)]));
    }
  }

  private variable(skip: number): Variable {
    const { text, start, end } = this.tokens;
    const variable =
      end - start === skip + 1 ? this.short[text.charCodeAt(end - 1)] : this.variables.get(this.tokens.word(skip));
    if (!variable) throw this.tokens.wrong('names no signal that a $var defines');
    this.started = true;
    return variable;
  }

  private set(mask: number, value: Value): void {
    if (value === Value.Unknown) {
      this.lapsed |= mask & this.known;
      return;
    }
    if (value === Value.Floating) this.floated |= mask;
    this.levels = value === Value.Low ? this.levels & ~mask : this.levels | mask;
    this.known |= mask;
  }
}

/** What fills a value that is shorter than its variable, given its leftmost digit. */
function extension(value: Value): Value {
  return value === Value.High ? Value.Low : value;
}
