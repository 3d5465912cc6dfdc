/** @jest-config-loader esbuild-register */
import type { Config } from 'jest';

// The suites that `npm start` runs. The project's own tests have their config in tests/.
const config: Config = { preset: 'lcdrig', roots: ['suites'] };

export default config;
