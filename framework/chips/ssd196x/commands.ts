/** The commands by name, to send and to expect. */
import { inspect } from 'node:util';
import { checkKeys } from '../../base/input/arguments';
import { unknownName } from '../../base/input/nearest';
import type { Command, Fields } from '../../bus/command';
import type { AnyCommand } from '../../bus/steps';
import { anyCommand } from '../parts/any-command';
import type { Settings } from './settings';
import { describeField, ENTRIES, READS, spanOf, type CommandName, type Entry, type QUERIES } from './table';

/** A value that is left out is sent as code 0, and in a bus sequence matches any. */
function encode(name: string, entry: Entry, given: Fields = {}): Command {
  const fields = entry.fields ?? {};
  if (entry.fields || Object.keys(given).length > 0) checkKeys(name, given, Object.keys(fields));
  const parameters = entry.reset?.map((_, i) => entry.fixed?.[i] ?? 0);
  for (const [key, value] of Object.entries(given)) {
    const field = fields[key];
    const code = field.values
      ? field.values.indexOf(value)
      : typeof value === 'number'
        ? value - (field.plus ?? 0)
        : -1;
    if (value === undefined || !Number.isInteger(code) || code < 0 || code >= 2 ** field.bits) {
      throw new RangeError(`${name}: ${key} takes ${describeField(field)}, not ${inspect(value)}`);
    }
    for (let i = 0, span = spanOf(field); parameters && i < span; i++)
      parameters[field.byte + i] |= ((code << field.shift) >> (8 * (span - 1 - i))) & 0xff;
  }
  return { step: 'named', name, fields: given, bytes: [entry.opcode], parameters };
}

type Commands = {
  [Name in CommandName]: Name extends keyof Settings ? (values: Partial<Settings[Name]>) => Command : () => Command;
};

export const commands = Object.fromEntries(
  ENTRIES.map(([name, entry]) => [name, (values?: Fields) => encode(name, entry, values)]),
) as Commands;

/** The command after which a register or a status is read. */
export function get(register: keyof Settings | keyof typeof QUERIES): Command {
  if (!Object.hasOwn(READS, register))
    throw new TypeError(unknownName('readable register', String(register), Object.keys(READS)));
  return { step: 'named', name: 'get', fields: { register }, bytes: [READS[register]] };
}

/** A step that matches the named command whatever its values. */
export function any(name: CommandName | 'get'): AnyCommand {
  return anyCommand(name, name === 'get' ? [name] : Object.keys(commands));
}

/** The two commands that set the window. */
export function window(region: { x: number; y: number; width: number; height: number }): Command[] {
  const { x, y, width, height } = region;
  return [
    commands.columnAddress({ start: x, end: x + width - 1 }),
    commands.pageAddress({ start: y, end: y + height - 1 }),
  ];
}
