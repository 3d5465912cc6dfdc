/** Commands whose values are fields in a few bytes: how to state them, encode them, decode them and list them. */
import { inspect } from 'node:util';
import { checkKeys } from '../../base/input/arguments';
import type { Fields, FieldValue } from '../../bus/command';

export interface Field {
  /** The first of its bytes, which go high byte first, and its place in them. */
  readonly byte: number;
  readonly bits: number;
  readonly shift: number;
  /** What is added to the code, where the chip wants one less than the quantity. */
  readonly plus?: number;
  readonly values?: readonly (FieldValue | undefined)[];
}

export interface Fielded {
  readonly fields?: Readonly<Record<string, Field>>;
}

export const uint = (byte: number, bits: number, shift = 0): Field => ({ byte, bits, shift });
export const count = (byte: number, bits: number, shift = 0): Field => ({ byte, bits, shift, plus: 1 });
export const choice = (byte: number, shift: number, values: Field['values'] & object): Field => ({
  byte,
  shift,
  values,
  bits: Math.ceil(Math.log2(values.length)),
});
export const flag = (byte: number, shift: number): Field => choice(byte, shift, [false, true]);

/** The bytes that a field lies in. */
export function spanOf({ bits, shift }: Field): number {
  return Math.ceil((bits + shift) / 8);
}

export function fieldsOf(entry: Fielded, bytes: readonly number[]): Fields {
  const read = (field: Field): FieldValue => {
    const number = bytes.slice(field.byte, field.byte + spanOf(field)).reduce((sum, byte) => sum * 256 + byte, 0);
    const code = (number >> field.shift) & (2 ** field.bits - 1);
    return field.values ? (field.values[code] ?? 'reserved') : code + (field.plus ?? 0);
  };
  return Object.fromEntries(Object.entries(entry.fields ?? {}).map(([name, field]) => [name, read(field)]));
}

export function describeField({ values, bits, plus = 0 }: Field): string {
  if (!values) return `${plus} to ${2 ** bits - 1 + plus}`;
  return [...new Set(values)]
    .flatMap((value) => (value === undefined ? [] : typeof value === 'string' ? `'${value}'` : value))
    .join(', ');
}

/** For a page of the docs, where a bare name is true or false. */
export function describeFields({ fields = {} }: Fielded): string {
  return Object.entries(fields)
    .map(([key, each]) => `${key}: ${describeField(each)}`)
    .join('; ')
    .replaceAll(': false, true', '');
}

/** Puts values into the bits that are always sent. One that is left out is sent as code 0, and in a bus sequence matches any. */
export function encodeFields(name: string, entry: Fielded, fixed: readonly number[], given: Fields): number[] {
  const { fields = {} } = entry;
  if (entry.fields || Object.keys(given).length > 0) checkKeys(name, given, Object.keys(fields));
  const bytes = [...fixed];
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
    for (let i = 0, span = spanOf(field); i < span; i++)
      bytes[field.byte + i] |= ((code << field.shift) >> (8 * (span - 1 - i))) & 0xff;
  }
  return bytes;
}
