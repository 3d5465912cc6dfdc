/** Finds a module from a preset's name, a file or an object. */
import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { InputError } from '../errors';
import { nearest, unknownName } from '../input/nearest';
import { Settings } from '../input/settings';
import type { Module } from './family';
import { FAMILIES } from './registry';

type Json = Record<string, unknown>;

export const PRESETS: Readonly<Record<string, object>> = Object.assign({}, ...FAMILIES.map(({ presets }) => presets));

function isObject(value: unknown): value is Json {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function presetNamed(name: string): Json | undefined {
  return Object.hasOwn(PRESETS, name.toLowerCase()) ? (PRESETS[name.toLowerCase()] as Json) : undefined;
}

/** A module's settings, with any `preset` filled in, and what to call it. */
export interface ModuleSource {
  readonly settings: Settings;
  readonly name?: string;
}

/** `given` holds a preset's name, a path from `folder`, or a module object. */
export function findModule(given: Settings, folder: string): ModuleSource {
  const { value } = given;
  if (typeof value !== 'string') return withPreset(given);
  const preset = presetNamed(value);
  if (preset) return { settings: given.with(preset), name: value.toLowerCase() };
  const file = resolve(folder, value);
  if (!existsSync(file) && !/[./\\]/.test(value)) {
    throw given.error([], unknownName('preset', value, Object.keys(PRESETS)));
  }
  return { ...withPreset(Settings.read(file)), name: basename(file).replace(/(\.module)?\.json$/i, '') };
}

function withPreset(settings: Settings): ModuleSource {
  if (!isObject(settings.value))
    throw settings.error([], 'a module is a preset, a file, or an object with "chip" and "glass"');
  const { preset: name, ...own } = settings.value;
  if (name === undefined) return { settings };
  const preset = presetNamed(String(name));
  if (!preset) throw settings.error(['preset'], unknownName('preset', String(name), Object.keys(PRESETS)));
  const glass = isObject(own.glass) ? { glass: { ...(preset.glass as Json), ...own.glass } } : {};
  // A preset's name states its chip and size, so it stays only while they do.
  const keepsName = own.chip === undefined && own.glass === undefined;
  return {
    settings: settings.with({ ...preset, ...own, ...glass }),
    name: keepsName ? String(name).toLowerCase() : undefined,
  };
}

export function parseModule({ settings, name }: ModuleSource): Module {
  const value = settings.value as Json;
  if (value.chip === undefined) throw missingChip(settings);
  const chip = String(value.chip).trim().toLowerCase();
  const family = FAMILIES.find(({ chips }) => chips.includes(chip));
  if (family) return family.parse(settings, name);
  const chips = FAMILIES.flatMap((each) => each.chips);
  throw settings.error(['chip'], unknownName('chip', String(value.chip), chips));
}

function missingChip(settings: Settings): InputError {
  const known = ['preset', ...FAMILIES.flatMap(({ keys }) => keys)];
  const strays = Object.keys(settings.value as Json).filter((key) => !known.includes(key));
  const stray = strays.find((key) => ['chip', 'preset'].includes(nearest(key, known)));
  return stray ? settings.error([stray], unknownName('key', stray, known)) : settings.error([], '"chip" is missing');
}

export function loadModule(value: unknown, folder: string, origin: string): Module {
  return parseModule(findModule(Settings.of(value, origin), folder));
}
