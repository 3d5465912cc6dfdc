// @ts-check
/** Writes the tables in the docs that come from the code's own. With --check it only says whether they are current. */
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
/** @type {typeof import('../framework/chips/ssd181x/table.js')} */
const { describeValues, entriesOf, fieldMask } = require('../dist/framework/chips/ssd181x/table');
/** @type {typeof import('../framework/chips/ssd181x/rules.js')} */
const { RULES } = require('../dist/framework/chips/ssd181x/rules');
/** @type {typeof import('../framework/words.js')} */
const { hex } = require('../dist/framework/words');

/** @param {string[]} head @param {string[][]} rows @returns {string} */
function table(head, rows) {
  return [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

const commands = entriesOf().map((entry) => {
  const span = fieldMask(entry, 0) | (entry.ignored ?? 0);
  const bytes =
    hex(entry.opcode) + (span ? `-${hex(entry.opcode | span)}` : '') + (entry.parameter === undefined ? '' : ' + 1');
  const values = entry.fields.map((field) => `${field.name}: ${describeValues(field)}`).join('; ');
  return [bytes, `\`${entry.name}\``, values, entry.dialects?.join(', ') ?? 'all', entry.summary];
});

/** @type {Record<string, string>} */
const tables = {
  commands: table(['Bytes', 'Name', 'Values', 'Chips', 'Meaning'], commands),
  rules: table(
    ['Rule', 'When'],
    Object.entries(RULES).map(([rule, when]) => [`\`${rule}\``, when]),
  ),
};

const file = 'docs/ssd181x.md';
const before = readFileSync(file, 'utf8');
const after = before.replace(
  /(<!-- table: (\w+) -->\n)[^]*?(<!-- end -->)/g,
  (_, open, name, close) => `${open}${tables[name]}\n${close}`,
);
if (!process.argv.includes('--check')) writeFileSync(file, after);
else if (after !== before) {
  console.error(`${file} is out of date: run npm run docs`);
  process.exitCode = 1;
}
