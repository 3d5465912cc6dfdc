import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { fileError, readText } from '../../framework/base/input/files';
import { asSpeller } from '../../framework/chips/abilities';
import { loadModule } from '../../framework/chips/modules';
import { PACKAGE_ROOT } from '../package';
import { hasJestConfig, SIDE_CONFIG } from './jest-config';

export interface InitOptions {
  module: string;
  suites?: boolean;
}

const CONFIG = { preset: 'lcdrig', testMatch: ['<rootDir>/suites/**/*.suite.[jt]s'] };
const TSCONFIG = {
  compilerOptions: {
    target: 'ES2022',
    module: 'node16',
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    types: ['jest', 'node'],
  },
};

function firstSuite(module: string, spells: boolean): string {
  const [send, check] = spells
    ? ["print('8')", "toShowText('8')"]
    : ['draw(patterns.orientation())', 'toShow(patterns.orientation())'];
  return `import { describeModule${spells ? '' : ', patterns'} } from 'lcdrig';

describeModule(${JSON.stringify(module)}, (dut) => {
  test('starts as the datasheet asks', async () => {
    await dut.display.init();
    expect(dut.bus).toObeyDatasheet();
  });

  test('shows what was drawn', async () => {
    // To test a driver of your own, hand it dut.bus in place of these two lines.
    await dut.display.init();
    await dut.display.${send};
    await expect(dut).${check};
  });
});
`;
}

/** Never overwrites. */
function create(file: string, content: string | object): void {
  if (existsSync(file)) return console.log(`kept    ${file}`);
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, typeof content === 'string' ? content : `${JSON.stringify(content, null, 2)}\n`, {
      flag: 'wx',
    });
  } catch (error) {
    throw fileError(file, error);
  }
  console.log(`created ${file}`);
}

function ignoreReports(): void {
  const text = existsSync('.gitignore') ? readText('.gitignore') : '';
  if (text.includes('reports/out')) return;
  appendFileSync('.gitignore', `${text === '' || text.endsWith('\n') ? '' : '\n'}reports/out/\n`);
  console.log('added   reports/out/ to .gitignore');
}

export function init(options: InitOptions): void {
  const spells = asSpeller(loadModule(options.module, '.', '--module').createModel())?.lettering() !== undefined;
  const isOurs = existsSync('jest.config.json') && readText('jest.config.json').includes('"lcdrig"');
  const config = hasJestConfig('.') && !isOurs ? SIDE_CONFIG : 'jest.config.json';
  create(config, CONFIG);
  create('tsconfig.json', TSCONFIG);
  const module = existsSync(options.module) ? relative('suites', resolve(options.module)) : options.module;
  create('suites/first.suite.ts', firstSuite(module, spells));
  if (options.suites) {
    const shipped = join(PACKAGE_ROOT, 'suites');
    for (const name of readdirSync(shipped, { recursive: true, encoding: 'utf8' })) {
      if (statSync(join(shipped, name)).isFile())
        create(join('suites', name), readFileSync(join(shipped, name), 'utf8'));
    }
  }
  ignoreReports();
  console.log(`\nRun it with: npx lcdrig run    (or npx jest${config === SIDE_CONFIG ? ` -c ${SIDE_CONFIG}` : ''})`);
}
