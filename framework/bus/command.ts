export type FieldValue = number | boolean | string;
export type Fields = Readonly<Record<string, FieldValue>>;

/** A command by name: something to send with `display.send`, or to expect in a bus sequence. */
export interface Command {
  readonly step: 'named';
  readonly name: string;
  readonly fields: Fields;
  readonly bytes: readonly number[];
}

/** A command as a suite would write it: `startLine(8)`. */
export function formatCommand(name: string, fields: Fields = {}): string {
  const entries = Object.entries(fields);
  const shown = entries.map(([key, value]) => (entries.length === 1 ? `${value}` : `${key}: ${value}`));
  return `${name}(${shown.join(', ')})`;
}
