import { createHash } from 'node:crypto';
import { isObject } from '../base/input/conform';

/** They change nothing of what a module must meet. */
const INCIDENTAL = ['name', 'serial', 'stopAtFailure'];

function sorted(_key: string, value: unknown): unknown {
  return isObject(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
}

/** The same for two recorded plans that hold modules to the same checks and limits, whatever they are called. */
export function planHash(plan: object): string {
  const binding = Object.fromEntries(Object.entries(plan).filter(([key]) => !INCIDENTAL.includes(key)));
  return createHash('sha256').update(JSON.stringify(binding, sorted)).digest('hex');
}
