/** JSON settings, checked against a schema, with errors that point into the file. */
import { getNodeValue } from 'jsonc-parser';
import { z } from 'zod';
import { InputError } from '../errors';
import { listed } from '../words';
import { conformed, isObject, recased, type KeyPath } from './conform';
import { readText } from './files';
import { offsetOf, parseJson } from './json';
import { unknownName } from './nearest';

export type { KeyPath };

const MAX_BYTES = 64 * 2 ** 20;

/** A value and where it came from. */
export class Settings {
  constructor(
    readonly value: unknown,
    /** Names the file, line and column of a key, or of its nearest parent that exists. */
    private readonly locate: (path: KeyPath) => string,
  ) {}

  static of(value: unknown, origin: string): Settings {
    return new Settings(value, () => origin);
  }

  /** Comments and trailing commas are allowed. A key given twice is not. */
  static read(file: string): Settings {
    const text = readText(file, MAX_BYTES);
    const place = (offset: number): string => {
      const lines = text.slice(0, offset).split('\n');
      return `${file}:${lines.length}:${lines[lines.length - 1].length + 1}`;
    };
    if (text.trim() === '') throw new InputError(`${file}: the file is empty`);
    const tree = parseJson(text, (offset, cause) => new InputError(`${place(offset)}: ${cause}`));
    return new Settings(getNodeValue(tree), (path) => place(offsetOf(tree, path)));
  }

  /** The key may be in any letter case. */
  at(key: string): Settings {
    const { value } = this.spelt([key]);
    return new Settings(isObject(value) ? value[key] : undefined, (path) => this.locate([key, ...path]));
  }

  /** With these keys spelt so, in whatever letter case they were given. It is for looking at a value before `parse`. */
  spelt(known: readonly string[]): Settings {
    return isObject(this.value) ? this.with(recased(this.value, known, [], this.error.bind(this))) : this;
  }

  /** Another value whose faults are reported at this one's places. */
  with(value: unknown): Settings {
    return new Settings(value, this.locate);
  }

  error(path: KeyPath, cause: string): InputError {
    return new InputError(`${this.locate(path)}: ${cause}`);
  }

  refuse(when: boolean, path: KeyPath, cause: string): void {
    if (when) throw this.error(path, cause);
  }

  parse<T>(schema: z.ZodType<T>): T {
    const value = conformed(this.value, schema, [], this.error.bind(this));
    const result = schema.safeParse(value, { reportInput: true });
    if (result.success) return result.data;
    // A misspelt key also shows as a missing one, and the misspelling is the cause.
    const { issues } = result.error;
    const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
    const path = issue.path as KeyPath;
    if (issue.code === 'unrecognized_keys') throw this.error([...path, issue.keys[0]], issue.message);
    throw this.error(path, `${path.length > 0 ? `"${path.join('.')}"` : 'the top level'} ${describe(issue)}`);
  }
}

/** An object schema that refuses an unknown key and names the nearest right one. */
export function keys<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys' ? unknownName('key', issue.keys[0], Object.keys(shape)) : undefined,
  });
}

/** One of some names, in any letter case, and with or without quotes where the name is a number such as 8080. */
export function oneOf<const Name extends string>(...names: [Name, ...Name[]]): z.ZodType<Name> {
  const normalised = (value: unknown): unknown =>
    typeof value === 'string' || typeof value === 'number' ? String(value).trim().toLowerCase() : value;
  return z.preprocess(normalised, z.enum(names));
}

const TYPE_NAMES: Record<string, string> = {
  int: 'a whole number',
  boolean: 'true or false',
  object: 'an object',
  array: 'a list',
  tuple: 'a list',
};

function describe(issue: z.core.$ZodIssue): string {
  if (issue.input === undefined) return 'is missing';
  const given = `not ${String(JSON.stringify(issue.input)).slice(0, 40)}`;
  const items = Array.isArray(issue.input) ? ' items long' : '';
  switch (issue.code) {
    case 'invalid_type':
      return `must be ${TYPE_NAMES[issue.expected] ?? `a ${issue.expected}`}, ${given}`;
    case 'invalid_value': {
      const values = issue.values.map((value) => JSON.stringify(value));
      return `must be ${listed(values, 'or')}, ${given}`;
    }
    case 'too_small':
      return `must be ${issue.inclusive === false ? 'above' : 'at least'} ${issue.minimum}${items}, ${given}`;
    case 'too_big':
      return `must be at most ${issue.maximum}${items}, ${given}`;
    default:
      return `${issue.message}, ${given}`;
  }
}
