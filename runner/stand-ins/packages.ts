/** This folder loads inside Jest's sandbox. Its entries name each export, so that ES modules can import them. */
import type { Packages } from '../../adapters/stand-ins';

// eslint-disable-next-line @typescript-eslint/no-require-imports -- the entry hands on the bridge's object as it is
const api = require('../jest/sandbox-entry') as { standIns(): Packages };

export const packages = api.standIns();
