import type { ModuleInfo } from '../chips/family';
import { Frame } from '../glass/frame';
import type { Layout } from '../vision/layout';
import type { MonoReading } from '../vision/reading';
import type { Sight } from './adapter';

/** Icons have shapes of their own, off the lattice of dots, so a camera reads the dots alone. */
export function cameraLayout({ glass }: ModuleInfo): Layout {
  return { kind: 'mono', width: glass.width, height: glass.height, polarity: glass.polarity };
}

/** A picture of the dots, on the whole glass. */
export function withIcons(dots: Frame, module: ModuleInfo, icon = false): Frame {
  return module.icons ? Frame.from(module, (x, y) => (y < dots.height ? dots.get(x, y) : icon)) : dots;
}

export function sightOf(reading: MonoReading, module: ModuleInfo): Sight {
  return {
    value: withIcons(reading.frame, module),
    doubtful: withIcons(reading.doubtful, module, true),
    evidence: 'camera',
    reading,
  };
}
