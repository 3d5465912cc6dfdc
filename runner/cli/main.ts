#!/usr/bin/env node
/* eslint-disable @typescript-eslint/no-require-imports -- each command loads only when it runs, so that help is quick. */
import { Command, CommanderError, Option } from 'commander';
import { isUnusable } from '../../framework/errors';
import { VERSION } from '../package';
import type * as Init from './init';
import type * as Replay from './replay';
import type * as Run from './run';

const MODULE_HELP = "a preset's name or a module file";
const OUT_HELP = 'folder for index.html, results.json and junit.xml';

const program = new Command('lcdrig')
  .description('Test LCD modules with Jest, on an emulator of the controller or on a Raspberry Pi.')
  .version(VERSION)
  .enablePositionalOptions()
  .exitOverride()
  .addHelpText(
    'after',
    '\nExit status: 0 passed, 1 the module or the traffic failed, 2 the input or the rig was unusable.',
  );

program
  .command('run')
  .description('run suites and write a report')
  .argument('[jest...]', "Jest's own arguments")
  .addOption(new Option('--adapter <name>', 'how to reach the module (default: auto)').choices(['auto', 'emulator']))
  .option('--out <dir>', `${OUT_HELP} (default: reports/out)`)
  .allowUnknownOption()
  .action(async (jestArguments: string[], options: Run.RunOptions) => {
    process.exitCode = await (require('./run') as typeof Run).run(jestArguments, options);
  });

program
  .command('replay')
  .description('play a trace file into the emulator, and check it against the datasheet')
  .argument('<file>', 'a .trace file')
  .requiredOption('--module <module>', MODULE_HELP)
  .option('--frame <png>', 'write the final picture')
  .option('--out <dir>', OUT_HELP)
  .option('--json', 'print one JSON object')
  .action(async (file: string, options: Replay.ReplayOptions) => {
    process.exitCode = await (require('./replay') as typeof Replay).replay(file, options);
  });

program
  .command('init')
  .description('give the project in this folder a Jest config and a first suite')
  .option('--module <module>', MODULE_HELP, 'ssd1815-132x64')
  .option('--suites', "also copy lcdrig's own suites")
  .action((options: Init.InitOptions) => (require('./init') as typeof Init).init(options));

program.parseAsync().catch((error: unknown) => {
  // Commander has printed its own message.
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else {
    console.error(isUnusable(error) ? `lcdrig: ${error.message}` : error);
    process.exitCode = 2;
  }
});
