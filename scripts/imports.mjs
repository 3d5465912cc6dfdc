// @ts-check
/** The ESLint rule for what may import what. Type imports and `require` count like any other. */
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import ts from 'typescript';

const ROOT = dirname(import.meta.dirname);

/** Lowest first. A folder imports from the lines above its own, and not from the others on its line. */
const LAYERS = [
  ...['base', 'bus glass', 'compare', 'vision', 'chips', 'captures faults', 'rig', 'results', 'qualification'].map(
    (line) => line.split(' ').map((folder) => `framework/${folder}/`),
  ),
  ['adapters/', 'reports/'],
  ['runner/'],
];

/** @param {string} file @param {string} text @returns {{ target: string, pos: number }[]} */
function importsOf(file, text = readFileSync(join(ROOT, file), 'utf8')) {
  return ts.preProcessFile(text, true, true).importedFiles.flatMap(({ fileName, pos }) => {
    if (fileName === 'lcdrig') return [{ target: 'runner/index.ts', pos }];
    const paths = ['.ts', '.tsx', '/index.ts', '.mjs'].map((ending) =>
      join(dirname(file), fileName.replace(/\.mjs$/, '') + ending),
    );
    const target = fileName.startsWith('.') && paths.find((path) => existsSync(join(ROOT, path)));
    return target ? [{ target, pos }] : [];
  });
}

/** @type {Map<string, string[]>} */
const graph = new Map();

/** @param {string} from @param {string} to @param {Set<string>} seen @returns {string[] | undefined} */
function route(from, to, seen) {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  const targets = graph.get(from) ?? importsOf(from).map(({ target }) => target);
  graph.set(from, targets);
  const rest = targets.map((target) => route(target, to, seen)).find(Boolean);
  return rest && [from, ...rest];
}

/** @param {string} file @param {string} target @returns {string | undefined} */
function trespass(file, target) {
  if (/\.test\.ts$|^(tests|bench|scripts|suites|plans|starters)\//.test(file)) return undefined;
  const [own, other] = [file, target].map((path) => LAYERS.flat().find((folder) => path.startsWith(folder)) ?? '');
  const [high, low] = [own, other].map((folder) => LAYERS.findIndex((line) => line.includes(folder)));
  if (own !== other && (high <= low || low < 0)) return `${own || file} may not import ${other || target}.`;
  const family = /^framework\/chips\/(?!parts\/)([^/]+)\//.exec(target);
  const isEntry = file === 'framework/chips/registry.ts' || file === `runner/${family?.[1]}.ts`;
  return family && !isEntry && !file.startsWith(family[0]) ? 'Reach a family through the registry.' : undefined;
}

/** @type {import('eslint').Rule.RuleModule} */
export const imports = {
  create: ({ filename, sourceCode, report }) => ({
    Program() {
      const file = relative(ROOT, filename);
      for (const { target, pos } of importsOf(file, sourceCode.text)) {
        const circle = route(target, file, new Set());
        const message = trespass(file, target) ?? (circle && `A circle: ${[file, ...circle].join(' > ')}.`);
        if (message) report({ loc: sourceCode.getLocFromIndex(pos), message });
      }
    },
  }),
};
