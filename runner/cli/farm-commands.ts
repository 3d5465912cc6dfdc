/* eslint-disable @typescript-eslint/no-require-imports -- each command loads only when it runs, so that help is quick. */
import type { Command } from 'commander';
import type * as Farm from './farm';
import type * as Merge from './merge';
import { JSON_HELP } from './options';

const NIGHT_HELP = "the night's name (default: the date twelve hours ago)";

/** The commands for many rigs. */
export function addFarmCommands(program: Command): void {
  program
    .command('merge')
    .description('join the records of Jest shards or of several rigs into one report')
    .argument('<records...>', 'results.json files, or the folders that hold them')
    .requiredOption('--out <dir>', 'folder for the joint report')
    .option('--history <file>', 'add each qualification.json beside them to this history')
    .option('--json', JSON_HELP)
    .action((records: string[], options: Merge.MergeOptions) => {
      process.exitCode = (require('./merge') as typeof Merge).merge(records, options);
    });

  const farm = program.command('farm').description("qualify modules on a lab's rigs, through Redis");
  const action = (name: keyof typeof Farm) => async (file: string, options: Farm.FarmOptions) => {
    process.exitCode = await (require('./farm') as typeof Farm)[name](file, options);
  };
  farm
    .command('worker')
    .description('take jobs for the modules on this rig, one at a time, until stopped')
    .argument('<file>', "the worker's settings")
    .action(action('worker'));
  farm
    .command('schedule')
    .description("queue a night's jobs, wait for them, and gather them into one history and one report")
    .argument('<file>', 'a schedule')
    .option('--night <name>', NIGHT_HELP)
    .option('--no-wait', 'only queue them')
    .option('--json', JSON_HELP)
    .action(action('schedule'));
  farm
    .command('gather')
    .description('gather the records that have arrived, and report on a night as it stands')
    .argument('<file>', 'a schedule')
    .option('--night <name>', NIGHT_HELP)
    .option('--json', JSON_HELP)
    .action(action('gather'));
  farm
    .command('status')
    .description('show each rig: idle, busy, unhealthy or gone')
    .argument('<file>', "a schedule or a worker's settings, for its Redis")
    .option('--forget <rig>', 'take a rig that is gone off the list')
    .option('--json', JSON_HELP)
    .action(action('status'));
}
