import { closest } from 'fastest-levenshtein';

/** The known name that is the fewest edits from `name`, whatever its letter case. */
export function nearest(name: string, known: readonly string[]): string {
  const lower = known.map((each) => each.toLowerCase());
  return known[lower.indexOf(closest(name.slice(0, 100).toLowerCase(), lower))];
}

export function unknownName(what: string, name: string, known: readonly string[]): string {
  return `unknown ${what} ${JSON.stringify(name)}; did you mean ${JSON.stringify(nearest(name, known))}?`;
}
