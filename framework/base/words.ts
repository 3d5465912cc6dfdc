/** Small pieces of wording that messages share. */

export function hex(word: number): string {
  return word.toString(16).toUpperCase().padStart(2, '0');
}

/** The first `most` words in hex, with an ellipsis when there are more. */
export function hexWords(words: ArrayLike<number>, most = 8): string {
  const shown = Array.from({ length: Math.min(words.length, most) }, (_, i) => hex(words[i]));
  return shown.join(' ') + (words.length > most ? ' …' : '');
}

/** A count with its thousands set apart. The first `toLocaleString` of a process takes 20 ms. */
export function grouped(count: number): string {
  return Number.isSafeInteger(count) ? String(count).replace(/\B(?=(\d{3})+$)/g, ',') : count.toLocaleString('en-US');
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function listed(items: readonly string[], conjunction = 'and'): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}

/** "column 3", or "columns 0 to 3 and 9", from ascending numbers. */
export function numbered(noun: string, numbers: readonly number[]): string {
  const runs: [number, number][] = [];
  for (const number of numbers) {
    const last = runs.at(-1);
    if (last?.[1] === number - 1) last[1] = number;
    else runs.push([number, number]);
  }
  const parts = runs.slice(0, 6).map(([from, to]) => (from === to ? `${from}` : `${from} to ${to}`));
  if (runs.length > 6) parts.push('more');
  return `${noun}${numbers.length === 1 ? '' : 's'} ${listed(parts)}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** A number at four significant digits, without trailing zeros. */
export function figure(value: number): string {
  return String(Number(value.toPrecision(4)));
}

/** A duty or a bias, from its denominator. */
export function fraction(n: number): string {
  return n === 1 ? 'static' : `1/${n}`;
}
