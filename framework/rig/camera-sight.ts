import { InputError } from '../base/errors';
import { Settings } from '../base/input/settings';
import { familyOf, findModule, parseModule } from '../chips/modules';
import { inColour, type Image } from '../glass/colour-frame';
import { Frame } from '../glass/frame';
import type { Surface } from '../glass/surface';
import type { Eye } from '../vision/eye';
import type { Layout } from '../vision/layout';
import type { Sight } from './adapter';

export const NO_CAMERA = 'a camera cannot read segment glass, whose elements lie on no lattice';

/** Icons have shapes of their own, off the lattice of dots, so a camera reads the dots alone. */
export function cameraLayout({ lattice, colour, polarity }: Surface): Layout {
  if (!lattice) throw new InputError(NO_CAMERA);
  const { columns, rows, dots, gap } = lattice;
  const size = { width: columns * dots[0], height: rows * dots[1] };
  return { kind: colour ? 'colour' : 'mono', ...size, polarity, ...(gap && { cellGap: gap }) };
}

function withIcons(dots: Frame, surface: Surface, icon: boolean): Frame {
  return surface.icons ? Frame.from(surface, (x, y) => (y < dots.height ? dots.get(x, y) : icon)) : dots;
}

/** A picture of the camera's layout, as the whole glass would show it. */
export function onGlass(picture: Image, surface: Surface): Image {
  return picture instanceof Frame && !surface.colour ? withIcons(picture, surface, false) : inColour(picture);
}

export async function lookThrough(eye: Eye, surface: Surface): Promise<Sight> {
  const seen = { evidence: 'camera', defects: eye.dimAreas } as const;
  if (surface.colour) return eye.lookInColour().then((view) => ({ ...seen, value: view.frame, view }));
  const reading = await eye.look();
  const doubtful = withIcons(reading.doubtful, surface, true);
  const legible = surface.icons ? Frame.from(surface, (_, y) => y < reading.frame.height) : undefined;
  return { ...seen, legible, value: withIcons(reading.frame, surface, false), doubtful, reading, view: reading };
}

/** `value` is a preset's name, a path from `folder`, or a module object. An icon line is no part of a layout. */
export function layoutOf(value: unknown, folder: string, origin: string): Layout {
  const source = findModule(Settings.of(value, origin), folder);
  return cameraLayout(familyOf(source.settings).parseGlass?.(source.settings) ?? parseModule(source).surface);
}
