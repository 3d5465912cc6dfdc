import { RigError } from '../base/errors';
import type { FaintPart } from '../compare/defects';
import type { Surface } from '../glass/surface';
import type { Calibration, Field } from './calibration';
import { colourReader } from './colour/reader';
import { glassCorners } from './layout';
import { checkGlare } from './level/levels';
import { shaded, shadingOf } from './level/shading';
import { distance, pitchAt, project, type Mapping, type Point } from './mapping';
import { monoReader } from './mono/reader';
import type { Photo } from './photo';
import { locate } from './place/locate';
import { watchSurroundings } from './place/surroundings';
import { targetsFor, type Shots } from './place/targets';
import type { ColourReading, MonoReading, Photograph } from './reading';
import { Lattice } from './sample';
import { followBox, openShapes } from './shapes/follow';
import type { ShapeReader } from './shapes/reader';
import { survey } from './shapes/survey';
import { checkFresh, checkSize, shootAll } from './shots';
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
  const now = (i: number): Point => project(mapping, ...corners[(i + quarters) % 4]);
  return Math.max(...corners.map((at, i) => distance(now(i), project(before, ...at)) / pitchAt(before, at)));
}

function moved(by: string): RigError {
  return new RigError(`the module has moved by ${by} since calibration. Seat it again, or run \`lcdrig calibrate\``);
}

const asCalibrated = (photo: Photo, like: Calibration): Photo => checkSize(photo, like.photo, 'it was calibrated at');

/** A calibrated camera, on the module as it lies now. */
export class Eye {
  /** Why the module was not found, where that is for the tests to fail. */
  problem?: string;
  /** When the shot that is under way began. */
  shootingSince?: number;
  private lastPhoto?: Photo;
  private readonly lattice: Lattice;
  private readonly shares?: Field;
  private readonly checkStill: (photo: Photo) => void;
  private readonly readDots?: (photo: Photo) => MonoReading;
  private readonly readColour?: (photo: Photo) => ColourReading;

  constructor(
    private readonly camera: Camera,
    readonly calibration: Calibration,
    shots: Shots,
    mapping: Mapping = calibration.mapping,
    readonly shapes?: ShapeReader,
  ) {
    const { layout, channel, mono, colour } = calibration;
    const view = { photo: shots.blank, layout, mapping };
    const lattice = (this.lattice = new Lattice(layout, mapping));
    this.checkStill = watchSurroundings({ ...view, shapes: mono && shapes?.elements }, channel);
    const fields = shots.filled && [shots.blank, shots.filled].map((photo) => lattice.lights(photo, channel));
    if (fields) checkGlare(fields[0], fields[1], layout);
    const shares = (this.shares = fields && this.shading(fields)?.shares);
    const levels = colour?.levels.map((each) => shaded(each, shares)) ?? [];
    this.readColour = colour && colourReader(view, { ...colour, levels }, shots);
    this.readDots = mono && monoReader({ lattice, channel, shots }, { ...mono, levels: shaded(mono.levels, shares) });
  }

  /** Finds the module again, since each lies a little differently in a fixture. */
  static async follow(camera: Camera, calibration: Calibration, show: Photograph, surface: Surface): Promise<Eye> {
    const { layout, mirrored, channel } = calibration;
    const photograph: Photograph = (picture) => show(picture).then((photo) => asCalibrated(photo, calibration));
    if (!surface.lattice) {
      const seen = await survey(surface, photograph, channel);
      const mapping = followBox(calibration, seen);
      const share = moveOf(calibration, mapping, 0) / Math.max(layout.width, layout.height);
      if (!(share <= MOST_MOVE.segments)) throw moved(`${Math.round(100 * share)} % of its size`);
      const shapes = openShapes(surface, calibration, mapping, seen);
      return new Eye(camera, calibration, { blank: seen.blank }, mapping, shapes);
    }

    const shots = await shootAll(targetsFor(layout), layout.polarity, photograph);
    const seated = async (mapping: Mapping, problem?: string): Promise<Eye> => {
      // Icons move with the dots, so they are looked for only where calibration could not place them all.
      let icons = calibration.shapes && openShapes(surface, calibration, mapping);
      if (icons?.unplaced.length)
        icons = openShapes(surface, calibration, mapping, await survey(surface, photograph, channel));
      const eye = new Eye(camera, calibration, problem ? { blank: shots.blank } : shots, mapping, icons);
      return Object.assign(eye, { problem });
    };
    const found = locate(shots, layout, mirrored, calibration);
    // A module that shows nothing, or the wrong thing, is for the tests to fail.
    if ('problem' in found) return seated(calibration.mapping, found.problem);
    if (moveOf(calibration, found.mapping, 2) <= MOST_MOVE.dots * layout.width)
      return seated(calibration.mapping, 'the module is where it was, and shows everything upside down');
    const move = moveOf(calibration, found.mapping, 0);
    if (move > MOST_MOVE.dots * layout.width) throw moved(`${Math.round(move)} pixels`);
    return seated(found.mapping);
  }

  /** Shoots until two readings agree. Pixels that never do are doubtful. */
  async look(): Promise<MonoReading> {
    let reading = this.read(await this.shoot());
    for (let shot = 2; this.camera.canRepeat && shot <= MOST_SHOTS; shot++) {
      const before = reading;
      const { frame, doubtful, levels } = (reading = this.read(await this.shoot(shot > 2)));
      const isMoving = (i: number): boolean =>
        frame.pixels[i] !== before.frame.pixels[i] && Math.abs(levels[i] - before.levels[i]) > 0.2;
      if (!levels.some((_, i) => isMoving(i))) break;
      if (shot === MOST_SHOTS) doubtful.pixels.set(doubtful.pixels.map((each, i) => each | Number(isMoving(i))));
    }
    return reading;
  }

  async lookInColour(): Promise<ColourReading> {
    if (!this.readColour) throw new TypeError('this calibration is for a mono glass');
    return this.readColour(await this.shoot());
  }

  /** By photographs of the module blank and then filled. */
  dimAreas(photos: readonly Photo[]): FaintPart[] {
    if (!this.readDots && !this.readColour) return this.shapes?.dimAreas(photos) ?? [];
    const fields = photos.map((photo) => this.lattice.lights(photo, this.calibration.channel));
    return this.shading(fields)?.dimAreas ?? [];
  }

  get tone(): Tone {
    const curve = this.camera.gamma ?? this.calibration.curve;
    return curve ? toneAround(curve) : ANY_TONE;
  }

  /** The light from each pixel, from 0 to 1. */
  async light(): Promise<Float32Array> {
    return this.lattice.lights(await this.shoot(), this.calibration.channel);
  }

  private shading(fields: Float32Array[]): ReturnType<typeof shadingOf> | undefined {
    const { layout, mono, colour, channel } = this.calibration;
    const levels = mono?.levels ?? colour?.levels[channel];
    return levels && !this.problem ? shadingOf(layout, levels, fields, this.shares) : undefined;
  }

  private read(photo: Photo): MonoReading {
    const { shapes, lattice } = this;
    const dots = this.readDots?.(photo);
    if (shapes) return shapes.over(dots ?? { photo, layout: lattice.layout, mapping: lattice.mapping });
    if (!dots) throw new TypeError('this calibration is for a colour glass');
    return dots;
  }

  private async shoot(settles = true): Promise<Photo> {
    if (settles) await this.camera.settle();
    this.shootingSince = Date.now();
    const photo = await this.camera.shoot().finally(() => (this.shootingSince = undefined));
    checkFresh(photo, this.lastPhoto);
    this.lastPhoto = photo;
    this.checkStill(asCalibrated(photo, this.calibration));
    return photo;
  }
}
