import { InputError } from '../base/errors';
import { quoted } from '../base/input/files';
import { textOf } from '../base/input/lines';

const SPACE = 0x20;
const NEWLINE = 0x0a;

/** A cursor over a file's words. The current one is `text` from `start` to `end`, so that none need be copied. */
export class Tokens {
  text = '';
  start = 0;
  end = 0;
  private line = 1;
  private readonly pieces: Generator<string>;

  constructor(readonly file: string) {
    this.pieces = textOf(file);
  }

  /** False at the end of the file. */
  next(): boolean {
    let { text, end: at, line } = this;
    for (; ; at++) {
      if (at === text.length) {
        const piece = this.pieces.next();
        if (piece.done) return false;
        text = piece.value;
        at = 0;
      }
      const code = text.charCodeAt(at);
      if (code > SPACE) break;
      if (code === NEWLINE) line++;
    }
    this.start = at;
    // Every piece ends in a line end.
    while (text.charCodeAt(at) > SPACE) at++;
    this.text = text;
    this.end = at;
    this.line = line;
    return true;
  }

  word(skip = 0): string {
    return this.text.slice(this.start + skip, this.end);
  }

  /** The words up to the next `$end`, or the first hundred of them. */
  section(): string[] {
    const words: string[] = [];
    while (this.next()) {
      if (this.word().toLowerCase() === '$end') return words;
      if (words.length < 100) words.push(this.word());
    }
    throw this.error('a section has no $end: the file may be cut short');
  }

  error(message: string, line = this.line): InputError {
    return new InputError(`${this.file}:${line}: ${message}`);
  }

  /** An error about the current word. */
  wrong(cause: string): InputError {
    const { line } = this;
    const word = quoted(this.word());
    return this.error(`${word} ${cause}${this.next() ? '' : ': the file may be cut short'}`, line);
  }

  close(): void {
    this.pieces.return(undefined);
  }
}
