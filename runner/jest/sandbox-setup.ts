import type { BridgedGlobal } from './bridge';

expect.extend((globalThis as BridgedGlobal).__lcdrig?.matchers ?? {});
