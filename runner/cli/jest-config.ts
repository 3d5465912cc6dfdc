import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Settings } from '../../framework/base/input/settings';

/** The config that `lcdrig init` writes where a project's Jest config is already taken. */
export const SIDE_CONFIG = 'jest.lcdrig.config.json';

export function hasJestConfig(folder: string): boolean {
  const files = ['js', 'ts', 'mjs', 'mts', 'cjs', 'cts', 'json'].map((extension) => `jest.config.${extension}`);
  const manifest = join(folder, 'package.json');
  if (files.some((file) => existsSync(join(folder, file)))) return true;
  return existsSync(manifest) && Settings.read(manifest).at('jest').value !== undefined;
}
