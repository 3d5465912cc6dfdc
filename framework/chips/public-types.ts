/** The types that suites see, made from the registry. */
import type { z } from 'zod';
import type { Registered } from './registry';

type KeysOf<Union> = Union extends unknown ? keyof Union : never;
type At<Union, Key> = Union extends unknown ? (Key extends keyof Union ? Union[Key] : never) : never;
type Items<List> = List extends readonly (infer Item)[] ? Item : never;
type Leaf = string | number | boolean | undefined | readonly unknown[];

/** What any of some schemas would take: each key is optional, each list read-only, and any number will do. */
type Loose<Value> = Widened<Extract<Value, Leaf>> | Merged<Exclude<Value, Leaf>>;
type Widened<Value> = Value extends number ? number : Value extends readonly unknown[] ? Readonly<Value> : Value;
type Merged<Objects> = [Objects] extends [never] ? never : { [Key in KeysOf<Objects>]?: Loose<At<Objects, Key>> };

/** A module file's content. docs/modules.md describes each key. */
export interface ModuleSettings extends Omit<Merged<z.output<Registered['schema']>>, 'chip'> {
  /** Start from a preset, and change only what is given. */
  preset?: string;
  chip?: string;
}

export type FamilyName = Registered['name'];
export type ChipRule = KeysOf<Registered['rules']>;
export type ChipState = { [Key in KeysOf<Registered['states']>]?: Items<At<Registered['states'], Key>> };
export type ReadingName = KeysOf<Registered['units']>;
export type SignalName = Items<At<Registered, 'signals'>>;
