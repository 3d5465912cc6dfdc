import { RigError } from '../base/errors';
import type { Defect } from '../compare/defects';
import { Frame } from '../glass/frame';
import type { Surface } from '../glass/surface';
import { checkFresh, shootFields, shootTargets } from './calibrate';
import type { Calibration } from './calibration';
import { openColour } from './colour/learn';
import { glassCorners } from './layout';
import { checkGlare, type Levels } from './level/levels';
import { Shading } from './level/shading';
import { distance, pitchAt, project, type Mapping } from './mapping';
import { openMono } from './mono/learn';
import type { Photo } from './photo';
import { locate } from './place/locate';
import { Surroundings } from './place/surroundings';
import type { ColourReading, MonoReading, Photograph, Seat } from './reading';
import { Lattice } from './sample';
import { followBox, openShapes } from './shapes/follow';
import type { ShapeReader } from './shapes/reader';
import { survey } from './shapes/survey';
import { ANY_TONE, toneAround, type Tone } from './tone';

export interface Camera {
  /** A picture taken after the call. A camera that fails or hangs throws a RigError. */
  shoot(exposure?: number): Promise<Photo>;
  /** Whether `shoot` can take a share of the usual exposure. */
  readonly canBracket?: boolean;
  /** Where its tone curve is stated to be a plain power. */
  readonly gamma?: number;
  /** Waits for the liquid crystal. */
  settle(): Promise<void>;
  /** False where a second picture cannot be asked for. */
  readonly canRepeat: boolean;
}

const MOST_SHOTS = 5;
/** How far a module may lie from where the calibrated one lay, as a share of its width, or for segments of its longer side. */
const MOST_MOVE = { dots: 0.05, segments: 0.1 };

/** How far the furthest corner lies from where it did, in glass pixels, with the glass turned by some quarters. */
function moveOf({ layout, mapping: before }: Calibration, mapping: Mapping, quarters: number): number {
  const corners = glassCorners(layout);
  const moves = corners.map(
    (corner, i) =>
      distance(project(mapping, ...corners[(i + quarters) % 4]), project(before, ...corner)) / pitchAt(before, corner),
  );
  return Math.max(...moves);
}

function moved(by: string): RigError {
  return new RigError(`the module has moved by ${by} since calibration. Seat it again, or run \`lcdrig calibrate\``);
}

function checkSize({ photo }: Calibration, { width, height }: Photo): void {
  if (width === photo.width && height === photo.height) return;
  throw new RigError(
    `the camera's pictures are ${width}x${height}, but it was calibrated at ${photo.width}x${photo.height}`,
  );
}

/** A calibrated camera, on the module as it lies now. */
export class Eye {
  /** Why the module was not found, where that is for the tests to fail. */
  problem?: string;
  /** When the shot that is under way began. */
  shootingSince?: number;
  /** Where this module's light falls short. */
  readonly dimAreas: readonly Defect[];
  private lastPhoto?: Photo;
  private readonly lattice: Lattice;
  private readonly surroundings: Surroundings;
  private readonly reader?: ReturnType<typeof openMono>;
  private readonly colourReader?: ReturnType<typeof openColour>;

  constructor(
    private readonly camera: Camera,
    readonly calibration: Calibration,
    shots: Seat['shots'],
    mapping: Mapping = calibration.mapping,
    readonly shapes?: ShapeReader,
  ) {
    const { layout, channel, mono, colour } = calibration;
    const { blank, filled } = shots;
    checkSize(calibration, blank);
    const lattice = (this.lattice = new Lattice(layout, mapping));
    this.surroundings = new Surroundings(layout, mapping, channel, blank, mono && shapes?.elements);
    const calibrated = mono?.levels ?? colour?.levels[channel];
    const [off, on] = [blank, filled].map((photo) => photo && lattice.cells(lattice.read(photo, channel)));
    if (off && on) checkGlare(off, on, layout);
    const shading = calibrated && off && on && new Shading(layout, calibrated, off, on);
    const shaded = (levels: Levels): Levels => shading?.apply(levels) ?? levels;
    this.dimAreas = shading?.dimAreas ?? [];
    const seat = { lattice, channel, shots, shaded };
    this.colourReader = colour && openColour(colour, seat);
    this.reader = mono && openMono(mono, seat);
  }

  /** Finds the module again, since each lies a little differently in a fixture. Shapes are read only with `surface`. */
  static async follow(
    camera: Camera,
    calibration: Calibration,
    photograph: Photograph,
    surface?: Surface,
  ): Promise<Eye> {
    const { layout, mirrored, channel } = calibration;
    const surveyed = async (glass: Surface): ReturnType<typeof survey> => {
      const fields = await shootFields(glass, photograph);
      checkSize(calibration, fields.blank);
      return survey(glass, channel, fields, photograph);
    };
    if (surface && !surface.lattice) {
      const seen = await surveyed(surface);
      const mapping = followBox(calibration, seen);
      const share = moveOf(calibration, mapping, 0) / Math.max(layout.width, layout.height);
      if (!(share <= MOST_MOVE.segments)) throw moved(`${Math.round(100 * share)} % of its size`);
      return new Eye(
        camera,
        calibration,
        { blank: seen.blank },
        mapping,
        openShapes(surface, calibration, mapping, seen),
      );
    }

    const shots = await shootTargets(layout, photograph);
    const location = locate(shots, layout, { mirrored, known: calibration });
    // Icons move with the dots, so they are looked for only where calibration could not place them all.
    const icons = async (mapping: Mapping): Promise<ShapeReader | undefined> => {
      const reader = surface && calibration.shapes && openShapes(surface, calibration, mapping);
      return surface && reader?.unplaced.length
        ? openShapes(surface, calibration, mapping, await surveyed(surface))
        : reader;
    };
    const unfound = async (problem: string): Promise<Eye> => {
      const { mapping } = calibration;
      return Object.assign(new Eye(camera, calibration, { blank: shots.blank }, mapping, await icons(mapping)), {
        problem,
      });
    };
    // A module that shows nothing, or the wrong thing, is for the tests to fail.
    if ('problem' in location) {
      if (location.isOfCamera) throw new RigError(location.problem);
      return unfound(location.problem);
    }
    const { mapping } = location;
    if (moveOf(calibration, mapping, 2) <= MOST_MOVE.dots * layout.width)
      return unfound('the module is where it was, and shows everything upside down');
    const move = moveOf(calibration, mapping, 0);
    if (move > MOST_MOVE.dots * layout.width) throw moved(`${Math.round(move)} pixels`);
    return new Eye(camera, calibration, shots, mapping, await icons(mapping));
  }

  /** Shoots until two readings agree. Pixels that never do are doubtful. */
  async look(): Promise<MonoReading> {
    await this.camera.settle();
    let reading = this.read(await this.shoot());
    for (let shot = 2; this.camera.canRepeat; shot++) {
      const before = reading;
      reading = this.read(await this.shoot());
      const { frame, doubtful, levels } = reading;
      const isMoving = (i: number): boolean =>
        frame.pixels[i] !== before.frame.pixels[i] && Math.abs(levels[i] - before.levels[i]) > 0.2;
      const moving = frame.pixels.map((_, i) => Number(isMoving(i)));
      if (!moving.includes(1)) break;
      if (shot === MOST_SHOTS)
        return {
          ...reading,
          doubtful: new Frame(
            frame,
            moving.map((each, i) => each | doubtful.pixels[i]),
          ),
        };
      await this.camera.settle();
    }
    return reading;
  }

  async lookInColour(): Promise<ColourReading> {
    const { colourReader } = this;
    if (!colourReader) throw new TypeError('this calibration is for a mono glass');
    await this.camera.settle();
    return colourReader.read(await this.shoot());
  }

  get tone(): Tone {
    const curve = this.camera.gamma ?? this.calibration.curve;
    return curve ? toneAround(curve) : ANY_TONE;
  }

  /** The light from each pixel, from 0 to 1. */
  async light(): Promise<Float32Array> {
    await this.camera.settle();
    return this.lattice.cells(this.lattice.read(await this.shoot(), this.calibration.channel));
  }

  private read(photo: Photo): MonoReading {
    const { shapes, lattice } = this;
    const dots = this.reader?.read(photo);
    if (shapes) return shapes.over(dots ?? { photo, layout: lattice.layout, mapping: lattice.mapping });
    if (!dots) throw new TypeError('this calibration is for a colour glass');
    return dots;
  }

  private async shoot(): Promise<Photo> {
    this.shootingSince = Date.now();
    const photo = await this.camera.shoot().finally(() => (this.shootingSince = undefined));
    checkFresh(photo, this.lastPhoto);
    this.lastPhoto = photo;
    checkSize(this.calibration, photo);
    this.surroundings.check(photo);
    return photo;
  }
}
