/** Runs an unmodified program on a Pi that is not there, with a module that is a model. */
import { spawn, type ChildProcess, type StdioOptions } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { codeOf, InputError, messageOf, RigError } from '../../framework/base/errors';
import { unknownName } from '../../framework/base/input/nearest';
import type { CycleSink } from '../../framework/bus/pins/decoder';
import { noTraffic, onlyReset } from '../../framework/bus/pins/rules';
import type { Device } from '../../framework/faults/device';
import { listMeters } from '../../framework/rig/meter-settings';
import { i2cDevicesOf, type Rig } from '../../framework/rig/rig';
import { BOARDS, type BoardName } from './boards';
import { addCamera } from './camera';
import { Faults } from './faults';
import { attribute, FileTree } from './files';
import { addI2cDev, type I2cDevice } from './i2c-dev';
import type { Machine } from './machine';
import { emulateMeter } from './meters';
import { pcf8574 } from './pcf8574';
import { serve, type CallWatcher } from './server';
import { installShim } from './shim';
import { addSpidev } from './spidev';
import { addSysfsGpio } from './sysfs-gpio';
import { Wires } from './wires';

/** The last two are there to be missing: on a real Pi they would reach its own pins. */
const PATHS = [
  '/dev/video',
  '/sys/class/gpio',
  '/sys/module/spidev',
  '/proc/device-tree',
  '/dev/spidev',
  '/dev/i2c',
  '/dev/gpio',
  '/dev/mem',
];
const LONGEST_SOCKET_PATH = 100;

interface Launch {
  readonly rig: Rig;
  readonly sink: CycleSink;
  readonly program: readonly string[];
  readonly board?: string;
  readonly faults?: readonly string[];
  /** The module that `sink` feeds. It gets the faults that are a module's, and the camera sees it. */
  readonly device: Device;
  readonly scene?: number;
  /** The time on the wires when the program starts. */
  readonly startNs?: number;
  readonly cwd?: string;
  readonly env?: NodeJS.ProcessEnv;
  readonly stdio: StdioOptions;
  /** Called once the program runs, to follow its output or to stop it. */
  readonly onSpawn?: (child: ChildProcess) => void;
  readonly onCall?: CallWatcher;
}

interface Ending {
  /** Null when a signal ended it. */
  readonly status: number | null;
  readonly signal: NodeJS.Signals | null;
}

function addI2cBuses(machine: Machine, device: Device): void {
  const { rig, faults, wires } = machine;
  const meters = faults.noMeters ? [] : listMeters(rig.meters);
  for (const bus of new Set([rig.i2c?.bus ?? 1, ...i2cDevicesOf(rig).map((each) => each.bus)])) {
    const devices = new Map<number, I2cDevice>();
    if (rig.i2c?.bus === bus && !faults.noModule) devices.set(rig.i2c.address, pcf8574(wires, rig.pins));
    for (const [, meter] of meters)
      if (meter.bus === bus) devices.set(meter.address, emulateMeter(machine, device, meter));
    addI2cDev(machine, bus, devices);
  }
}

function assemble(
  root: string,
  { rig, device, board: name = 'pi4', faults: ids = [], scene = 0, startNs = 0 }: Launch,
  sink: CycleSink,
): Machine {
  if (!Object.hasOwn(BOARDS, name)) throw new InputError(unknownName('board', name, Object.keys(BOARDS)));
  const faults = new Faults(ids, rig.module.info);
  for (const fault of faults.module) device.add(fault);
  const [board, files] = [BOARDS[name as BoardName], new FileTree(root)];
  const machine = { board, rig, faults, files, wires: new Wires(rig, sink, faults, startNs) };
  files.add(
    '/proc/device-tree/model',
    attribute(() => board.model),
  );
  if (!faults.missing.has('gpio')) addSysfsGpio(machine);
  if (rig.spi && !faults.missing.has('spi')) addSpidev(machine, rig.spi);
  if (!faults.missing.has('i2c')) addI2cBuses(machine, device);
  addCamera(machine, join(root, 'bin'), device, scene);
  return machine;
}

function start(root: string, { program, cwd, env = process.env, stdio, onSpawn }: Launch): Promise<Ending> {
  const added = {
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
  const kinds = new Set<string>();
  const sink: CycleSink = {
    take(kind, words, span, chips) {
      kinds.add(kind);
      launch.sink.take(kind, words, span, chips);
    },
    report: (violation, at) => launch.sink.report(violation, at),
  };
  let stop: (() => void) | undefined;
  try {
    if (root.length > LONGEST_SOCKET_PATH || /[\s:]/.test(root)) {
      throw new RigError(
        `the virtual Pi needs a short folder with no space or colon in its path, not ${tmpdir()}: set TMPDIR`,
      );
    }
    installShim(join(root, 'shim.so'));
    const { files, wires } = assemble(root, launch, sink);
    // A backpack's ports come up high, which the module takes for the start of a read.
    kinds.clear();
    const errors: unknown[] = [];
    stop = await serve(
      join(root, 'socket'),
      (path) => files.open(path),
      (error) => errors.push(error),
      launch.onCall,
    );
    const ending = await start(root, launch);
    // A shell's last `echo` was not waited for.
    await nextTurn();
    await nextTurn();
    if (errors.length > 0) throw errors[0];
    wires.finish();
    if (kinds.size === 0) wires.report(noTraffic);
    else if (kinds.size === 1 && kinds.has('reset')) wires.report(onlyReset);
    return ending;
  } finally {
    stop?.();
    rmSync(root, { recursive: true, force: true });
  }
}
