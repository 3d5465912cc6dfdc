/** What `import ... from 'lcdrig'` gives inside a test file. */
import { sandboxBridge } from './bridge';

export = sandboxBridge().api;
