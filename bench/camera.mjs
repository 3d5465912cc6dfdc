// @ts-check
/**
 * Puts good modules, and modules with one random fault, through calibration and the rendered camera.
 * Usage: npm run bench:camera [-- MODULES_OF_EACH_KIND [SEED]]
 */
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
/** @type {typeof import('../adapters/emulator/index.js')} */
const { EmulatorAdapter } = require('../dist/adapters/emulator');
/** @type {typeof import('../framework/chips/modules.js')} */
const { loadModule } = require('../dist/framework/chips/modules');
/** @type {typeof import('../framework/base/random.js')} */
const { noiseBytes } = require('../dist/framework/base/random');
/** @type {typeof import('../framework/rig/session.js')} */
const { Session } = require('../dist/framework/rig/session');

const [count = 300, seed = 1] = process.argv.slice(2).map(Number);
const PRESETS = ['ssd1815-132x64', 'st7565r-128x64', 'ssd1811-132x48', 'ssd1813-132x32'];

/** @param {number} index @param {boolean} isFaulty @returns {Promise<{ fault?: string, verdict: string, ids: string[] }>} */
async function trial(index, isFaulty) {
  const scene = seed * 10_000 + 2 * index + Number(isFaulty);
  const bytes = [...noiseBytes(16, scene)];
  /** @param {number} range @returns {number} */
  const below = (range) => ((bytes.pop() ?? 0) * 256 + (bytes.pop() ?? 0)) % range;
  const polarity = below(3) === 0 ? 'light-on-dark' : 'dark-on-light';
  const module = loadModule({ preset: PRESETS[below(PRESETS.length)], glass: { polarity } }, '.', 'bench');
  const { width, height } = module.info;
  const [x, y] = [below(width), below(height)];
  const faults = [
    ...[`open-column:${x}`, `open-row:${y}`, `short-columns:${x % (width - 1)}`, `short-rows:${y % (height - 1)}`],
    ...[`stuck-on:${x},${y}`, `stuck-off:${x},${y}`, `stuck-data-line:${x % 8}`, 'weak-contrast'],
  ];
  const fault = isFaulty ? faults[below(faults.length)] : undefined;
  // Half of the rigs are calibrated on the module under test itself, where its fault lets them be.
  const calibratedOn = fault && !/data-line|weak/.test(fault) && below(2) === 0 ? [fault] : [];
  const offset = /** @type {const} */ ([below(400) / 100 - 2, below(400) / 100 - 2]);
  const adapter = new EmulatorAdapter({ faults: fault ? [fault] : [], camera: { scene, calibratedOn, offset } });
  try {
    const { defects, trials } = await (await Session.open(adapter, module, '.')).inspect();
    const isSure = trials.every(({ comparison }) => !comparison.doubtful);
    return {
      fault,
      verdict: defects.length > 0 ? 'fail' : isSure ? 'pass' : 'unverified',
      ids: defects.map(({ id }) => id),
    };
  } catch (error) {
    return { fault, verdict: 'error', ids: [String(error)] };
  }
}

const tally = { falsePasses: 0, named: 0, goodNotPassed: 0 };
for (let index = 0; index < count; index++) {
  const [good, faulty] = [await trial(index, false), await trial(index, true)];
  const isNamed = faulty.ids.join() === faulty.fault;
  tally.goodNotPassed += Number(good.verdict !== 'pass');
  tally.falsePasses += Number(faulty.verdict === 'pass');
  tally.named += Number(isNamed);
  if (good.verdict !== 'pass') console.log(`${index}: good module: ${good.verdict} ${good.ids.slice(0, 4)}`);
  if (!isNamed) console.log(`${index}: ${faulty.fault}: ${faulty.verdict} ${faulty.ids.slice(0, 4)}`);
  if (process.stderr.isTTY) process.stderr.write(`${index + 1} of ${count}\r`);
}

console.log(`Simulated, seed ${seed}: ${count} faulty and ${count} good modules
faulty modules that passed      ${tally.falsePasses} (goal: none)
good modules that did not pass  ${tally.goodNotPassed} (goal: at most 1 %)
faults named exactly            ${tally.named} (goal: at least 99 %)`);
process.exitCode = Number(tally.falsePasses > 0 || tally.goodNotPassed > count / 100 || tally.named < count * 0.99);
