import { basename } from 'node:path';
import { Settings } from '../../framework/base/input/settings';
import { maybeNeverSetUp, midStream } from '../../framework/captures/rules';
import { openRecording, type CaptureOptions } from '../../framework/captures/traffic';
import { asColdStarter } from '../../framework/chips/abilities';
import { onEachBus } from '../../framework/chips/bus-variants';
import { findModule, parseModule, resetModel } from '../../framework/chips/modules';
import { Device } from '../../framework/faults/device';
import { Player } from '../../framework/rig/player';
import { showProgress } from '../progress';
import { prepare, present, type PlaybackOptions } from './playback';

export interface ReplayOptions extends PlaybackOptions, CaptureOptions {
  module: string;
}

export async function replay(file: string, options: ReplayOptions): Promise<number> {
  const startedAt = new Date();
  const keepsTrace = prepare(options);
  const source = findModule(Settings.of(options.module, '--module'), '.');
  showProgress(`Reading ${basename(file)}`);
  const recording = await openRecording(file, parseModule(source), onEachBus(source), options);
  const { module, isCapture } = recording;
  const fresh = (): Device => {
    const model = isCapture ? resetModel(module) : module.createModel();
    if (isCapture) asColdStarter(model)?.powerOn(-Infinity);
    return new Device(module, model);
  };
  const player = new Player(module, fresh(), keepsTrace);
  if (recording.isMidStream) {
    await player.assumeRunning();
    player.report(midStream(player.cycles), 0);
    if (maybeNeverSetUp.rule in module.family.rules) player.report(maybeNeverSetUp, 0);
  }
  const review = await recording.play(player);
  const { trace, device } = player;
  const { findings, isMute } = review(player.findings());
  const mute = { message: `${file} is undersampled, so it cannot tell whether the driver is right.`, status: 2 };
  return present(
    {
      source: basename(file),
      startedAt,
      module,
      trace,
      device,
      fresh,
      findings,
      failure: isMute ? mute : undefined,
      wasPowered: isCapture,
    },
    options,
  );
}
