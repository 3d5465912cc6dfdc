import { mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, delimiter, join } from 'node:path';
import { runOnVirtualPi } from '../../adapters/virtual-pi';
import { InputError } from '../../framework/base/errors';
import { asColdStarter } from '../../framework/chips/abilities';
import { Device } from '../../framework/faults/device';
import type { Fault } from '../../framework/faults/fault';
import { Blanking } from '../../framework/rig/blanking';
import { Player } from '../../framework/rig/player';
import { readRig } from '../../framework/rig/rig-file';
import { readIntent } from './intent';
import { prepare, present, type PlaybackOptions } from './playback';

export interface ExecOptions extends PlaybackOptions {
  rig: string;
  board?: string;
  scene?: string;
  fault?: string[];
}

export async function exec(program: string[], options: ExecOptions): Promise<number> {
  const startedAt = new Date();
  const keepsTrace = prepare(options);
  const rig = readRig(options.rig);
  const { module } = rig;
  if (!/^\d+$/.test(options.scene ?? '0'))
    throw new InputError(`--scene takes a number, not ${JSON.stringify(options.scene)}`);
  const intent = await readIntent(options, module);
  const powered = (faults: readonly Fault[] = []): Device => {
    const model = module.createModel();
    asColdStarter(model)?.powerOn(-Infinity);
    return new Device(module, model, faults);
  };
  const player = new Player(module, powered(), keepsTrace);
  const { trace, device } = player;
  const fresh = (): Device => powered(device.given);
  const sink = new Blanking(module, player, fresh);

  // The program may be `lcdrig` itself, even where that is not installed.
  const bin = mkdtempSync(join(tmpdir(), 'lcdrig-bin-'));
  symlinkSync(join(__dirname, 'main.js'), join(bin, 'lcdrig'));
  const ending = await runOnVirtualPi({
    rig,
    sink,
    program,
    device,
    scene: Number(options.scene ?? 0),
    board: options.board,
    faults: options.fault,
    env: { ...process.env, PATH: [bin, process.env.PATH].join(delimiter) },
    stdio: [0, options.json ? 2 : 1, 2],
    onBypass: (sentence) => console.error(`lcdrig: ${sentence}`),
    onSpawn(child) {
      // The module must outlive the program, which may power it down on its way out.
      for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(signal, () => child.kill(signal));
    },
  }).finally(() => rmSync(bin, { recursive: true, force: true }));

  const source = basename(program[0]);
  const isOwn = program.slice(0, 2).some((word) => basename(word) === 'lcdrig');
  const how = ending.signal ? `was ended by ${ending.signal}` : `exited with status ${ending.status}`;
  const failure =
    ending.status === 0 ? undefined : { message: `${source} ${how}.`, status: ending.status === 1 ? 1 : 2 };
  return present(
    {
      source,
      startedAt,
      module,
      trace,
      device,
      fresh,
      intent,
      beforeBlanking: isOwn && !intent ? undefined : sink.before(),
      findings: player.findings(),
      wasPowered: true,
      isOwn,
      failure,
      extra: { program: ending },
    },
    options,
  );
}
