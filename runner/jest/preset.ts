/** `preset: 'lcdrig'` */
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../package';

/** In a checkout or a linked package, Jest would else compile lcdrig again in each process. */
const built = join(PACKAGE_ROOT, 'dist/').replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
const transform = { swcrc: false, jsc: { parser: { syntax: 'typescript' }, target: 'es2022' } };

export = {
  testEnvironment: require.resolve('./environment'),
  setupFilesAfterEnv: [require.resolve('./sandbox-setup')],
  moduleNameMapper: {
    '^lcdrig$': require.resolve('./sandbox-entry'),
    '^lcdrig/(onoff|spi-device|i2c-bus|sleep)$': join(__dirname, '../stand-ins/$1.js'),
  },
  reporters: ['default', require.resolve('./reporter')],
  transform: { '\\.[cm]?[jt]s$': [require.resolve('@swc/jest'), transform] },
  transformIgnorePatterns: ['/node_modules/', built],
  testMatch: ['**/*.(suite|test|spec).[jt]s'],
  // Else each report would start the next run.
  watchPathIgnorePatterns: ['/results\\.json', '/reports/out(/|$)'],
  // The environment puts the rig's own default in its place. The odd figure tells it from a user's 30 s.
  testTimeout: 30_001,
};
