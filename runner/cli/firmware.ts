import { basename } from 'node:path';
import { RunningBoard } from '../../adapters/firmware';
import { boardNamed } from '../../adapters/firmware/boards';
import { formatDuration, MS, parseDuration } from '../../framework/base/duration';
import { InputError } from '../../framework/base/errors';
import type { Finding } from '../../framework/bus/findings';
import { asColdStarter } from '../../framework/chips/abilities';
import { Device } from '../../framework/faults/device';
import { Player } from '../../framework/rig/player';
import { readRig } from '../../framework/rig/rig-file';
import { hideProgress, showProgress } from '../progress';
import { readIntent } from './intent';
import { prepare, present, type PlaybackOptions } from './playback';

export interface FirmwareOptions extends PlaybackOptions {
  board: string;
  rig: string;
  for: string;
  bootrom?: string;
}

const SLICE_NS = 250 * MS;

function isOfFirmware({ rule, severity }: Finding): boolean {
  return rule.startsWith('firmware-') && severity === 'error';
}

export async function firmware(file: string, options: FirmwareOptions): Promise<number> {
  const startedAt = new Date();
  const keepsTrace = prepare(options);
  const board = boardNamed(options.board);
  const forNs = parseDuration(options.for);
  if (!forNs)
    throw new InputError(`--for takes a time above 0 with its unit, as in 2s, not ${JSON.stringify(options.for)}`);
  const rig = readRig(options.rig, board);
  const { module } = rig;
  const intent = await readIntent(options, module);
  // The module gets its supply with the board.
  const fresh = (): Device => {
    const model = module.createModel();
    asColdStarter(model)?.powerOn(-board.facts.startUpNs);
    return new Device(module, model);
  };
  const player = new Player(module, fresh(), keepsTrace);
  const running = new RunningBoard({ file, bootrom: options.bootrom, board, rig, sink: player });
  while (running.now() < forNs) {
    showProgress(`Running ${basename(file)}: ${formatDuration(running.now())} of ${formatDuration(forNs)}`);
    running.runUntil(Math.min(forNs, running.now() + Math.max(SLICE_NS, forNs / 1000)));
  }
  hideProgress();
  running.wires.finish();
  const end = running.now();
  player.take('wait', new Uint8Array(0), { at: Math.min(end, player.lastAt), until: end }, 1);
  const silence = running.silence();
  if (silence) running.wires.report(silence);
  const serial = Buffer.from(running.takeSerial()).toString();
  if (serial && !options.json) console.log(`Serial port:\n${serial.replace(/[^\P{Cc}\n\t]/gu, '').trimEnd()}\n`);

  const { trace, device } = player;
  const findings = player.findings().sort((a, b) => Number(isOfFirmware(b)) - Number(isOfFirmware(a)));
  const source = basename(file);
  const wasPowered = board.facts.startUpNs > 0;
  const played = { source, startedAt, module, trace, device, fresh, intent, findings, wasPowered };
  return present({ ...played, extra: { serial } }, options);
}
