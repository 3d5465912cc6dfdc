/** Runs an unmodified program on a Pi that is not there, with a module that is a model. */
import { spawn, type ChildProcess, type StdioOptions } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { codeOf, InputError, messageOf, RigError } from '../../framework/base/errors';
import type { CycleSink } from '../../framework/bus/pins/decoder';
import { noTraffic } from '../../framework/bus/pins/rules';
import { assemble, type Parts } from './assemble';
import { Bypasses } from './bypass';
import { addCamera } from './camera';
import { FileTree } from './files';
import { addGlass } from './glass';
import { PATHS } from './paths';
import { installPython } from './python';
import { serve, type CallWatcher } from './server';
import { installShim } from './shim';
import { realClock } from './wires';

const LONGEST_SOCKET_PATH = 100;

interface Launch extends Parts {
  readonly program: readonly string[];
  readonly scene?: number;
  /** The time on the wires when the program starts. */
  readonly startNs?: number;
  readonly cwd?: string;
  readonly env?: NodeJS.ProcessEnv;
  readonly stdio: StdioOptions;
  /** Called once the program runs, to follow its output or to stop it. */
  readonly onSpawn?: (child: ChildProcess) => void;
  readonly onCall?: CallWatcher;
  /** Told at once, in a sentence, when the program does what the virtual Pi cannot follow. */
  readonly onBypass?: (sentence: string) => void;
}

interface Ending {
  /** Null when a signal ended it. */
  readonly status: number | null;
  readonly signal: NodeJS.Signals | null;
}

function start(root: string, { rig, program, cwd, env = process.env, stdio, onSpawn }: Launch): Promise<Ending> {
  const added = {
    ...installPython(join(root, 'python'), rig, env),
    PATH: [join(root, 'bin'), env.PATH].join(':'),
    LCDRIG_VIRTUAL_PI: root,
    LCDRIG_VIRTUAL_PATHS: PATHS.join(':'),
    LD_PRELOAD: [join(root, 'shim.so'), env.LD_PRELOAD].filter(Boolean).join(':'),
    // With io_uring, Node's asynchronous writes would pass the shim by.
    UV_USE_IO_URING: '0',
  };
  return new Promise((resolve, reject) => {
    const child = spawn(program[0], program.slice(1), { cwd, stdio, env: { ...env, ...added } });
    child.once('error', (error) => {
      reject(new InputError(`${program[0]}: ${codeOf(error) === 'ENOENT' ? 'no such program' : messageOf(error)}`));
    });
    child.once('close', (status, signal) => resolve({ status, signal }));
    onSpawn?.(child);
  });
}

export async function runOnVirtualPi(launch: Launch): Promise<Ending> {
  const root = mkdtempSync(join(tmpdir(), 'lcdrig-pi-'));
  let wasWritten = false;
  const sink: CycleSink = {
    take(kind, words, span, chips) {
      wasWritten ||= kind === 'command' || kind === 'data';
      launch.sink.take(kind, words, span, chips);
    },
    report: (violation, at) => launch.sink.report(violation, at),
    light: (isLit) => launch.sink.light?.(isLit),
    overhear: (tap) => launch.sink.overhear?.(tap),
  };
  let bypasses: Bypasses | undefined;
  let stop: (() => void) | undefined;
  try {
    if (root.length > LONGEST_SOCKET_PATH || /[\s:]/.test(root)) {
      throw new RigError(
        `the virtual Pi needs a short folder with no space or colon in its path, not ${tmpdir()}: set TMPDIR`,
      );
    }
    installShim(join(root, 'shim.so'));
    const machine = assemble({ ...launch, sink }, new FileTree(root), realClock(launch.startNs ?? 0));
    addCamera(machine, join(root, 'bin'), launch.device, launch.scene ?? 0);
    const { files, wires } = machine;
    addGlass(files, launch.device);
    bypasses = new Bypasses(join(root, 'started'), (sentence) => {
      wires.tap.remark(sentence);
      launch.onBypass?.(`${sentence}.`);
    });
    const errors: unknown[] = [];
    stop = await serve(
      join(root, 'socket'),
      (path) => {
        bypasses?.opens(path);
        return files.open(path);
      },
      (error) => errors.push(error),
      launch.onCall,
    );
    bypasses.starts(launch.program[0], launch.cwd ?? '.', (launch.env ?? process.env).PATH ?? '', false);
    const ending = await start(root, launch);
    // A shell's last `echo` was not waited for.
    await nextTurn();
    await nextTurn();
    stop();
    bypasses.catchUp();
    if (errors.length > 0) throw errors[0];
    wires.finish();
    if (!wasWritten) wires.report(noTraffic);
    return ending;
  } finally {
    stop?.();
    bypasses?.close();
    rmSync(root, { recursive: true, force: true });
  }
}
