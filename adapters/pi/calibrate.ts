import { InputError } from '../../framework/base/errors';
import { reportStage } from '../../framework/base/progress';
import type { Defect } from '../../framework/compare/defects';
import { exposureOf } from '../../framework/rig/camera-settings';
import { cameraLayout, lookThrough } from '../../framework/rig/camera-sight';
import { inspect } from '../../framework/rig/inspection';
import type { Rig } from '../../framework/rig/rig';
import { calibrate } from '../../framework/vision/calibrate';
import { type Calibration, writeCalibration } from '../../framework/vision/calibration';
import { Eye } from '../../framework/vision/eye';
import { measureOptics, type Optics } from '../../framework/vision/optics';
import { targetsFor } from '../../framework/vision/place/targets';
import type { PiAdapter } from './index';

interface Calibrated {
  readonly file: string;
  readonly calibration: Calibration;
  readonly optics: Optics;
  /** Those of the module that it was calibrated on. */
  readonly defects: Defect[];
}

export function calibrateRig(adapter: PiAdapter, rig: Rig): Promise<Calibrated> {
  const { camera } = adapter;
  if (!camera) throw new InputError(`${rig.file}: "camera" is missing, so there is nothing to calibrate`);
  const { surface } = rig.module;
  const layout = cameraLayout(surface);
  return adapter.withOwnDisplay(camera, async ({ photograph, draw, advisor }) => {
    const calibration = await calibrate(layout, photograph, {
      mirrored: camera.settings.mirrored,
      canBracket: camera.canBracket,
    });
    reportStage('Measuring the optics');
    const { blank, filled } = targetsFor(layout);
    const eye = new Eye(camera, calibration, { blank: await photograph(blank), filled: await photograph(filled) });
    const optics = await measureOptics(layout, eye.tone, (picture) => draw(picture).then(() => eye.light()));
    reportStage('Looking for defects');
    const { defects } = await inspect(
      surface,
      (picture) => draw(picture).then(() => lookThrough(eye, surface)),
      () => advisor,
    );
    const stored = { ...calibration, createdAt: new Date().toISOString(), camera: exposureOf(camera.settings) };
    writeCalibration(camera.calibrationFile, stored);
    return { file: camera.calibrationFile, calibration, optics, defects };
  });
}
