/** What `import ... from 'lcdrig'` gives inside a test file. */
import type { BridgedGlobal } from './bridge';

const bridge = (globalThis as BridgedGlobal).__lcdrig;
if (!bridge)
  throw new Error("lcdrig needs its own Jest environment: take testEnvironment out of this file's Jest config");

export = bridge.api;
