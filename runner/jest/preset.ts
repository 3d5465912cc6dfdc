/** `preset: 'lcdrig'` */
const transform = { swcrc: false, jsc: { parser: { syntax: 'typescript' }, target: 'es2022' } };

export = {
  testEnvironment: require.resolve('./environment'),
  setupFilesAfterEnv: [require.resolve('./sandbox-setup')],
  moduleNameMapper: { '^lcdrig$': require.resolve('./sandbox-entry') },
  reporters: ['default', require.resolve('./reporter')],
  transform: { '\\.[cm]?[jt]s$': [require.resolve('@swc/jest'), transform] },
  transformIgnorePatterns: ['/node_modules/', 'sandbox-(setup|entry)\\.js$'],
  testMatch: ['**/*.(suite|test|spec).[jt]s'],
  // Else each report would start the next run.
  watchPathIgnorePatterns: ['/results\\.json', '/reports/out(/|$)'],
  // A real module on GPIO is slow.
  testTimeout: 30_000,
};
