import { nanoseconds, type Duration } from '../../framework/base/duration';
import type { Bus, WordSource } from '../../framework/bus/port';
import type { Step } from '../../framework/bus/steps';
import type { TracePoint } from '../../framework/bus/trace';
import type { CaptureOptions } from '../../framework/captures/traffic';
import { DISPLAY_METHODS, type Display } from '../../framework/chips/display';
import type { ModuleInfo } from '../../framework/chips/family';
import { parseFault } from '../../framework/faults/fault';
import type { Session } from '../../framework/rig/session';
import type { Placement } from '../setup';
import type * as Firmwares from './firmware';
import type { Firmware, FirmwareOptions } from './firmware';
import { currentHost, currentRun } from './host';
import type * as Program from './program';
import type { ExecOptions, ExecResult } from './program';
import type * as Recordings from './recordings';
import type { RecordedOptions } from './recordings';
import type * as Wiring from './wiring';
import type { RigSettings, WireOptions } from './wiring';

/* eslint-disable @typescript-eslint/no-require-imports -- few suites need the virtual Pi or the readers of captures */
const firmwares = (): typeof Firmwares => require('./firmware');
const programs = (): typeof Program => require('./program');
const recordings = (): typeof Recordings => require('./recordings');
const wirings = (): typeof Wiring => require('./wiring');
/* eslint-enable @typescript-eslint/no-require-imports */

/** A point in a test's bus trace. */
export interface Mark {
  readonly cycle: number;
}

export interface DutBus extends Bus {
  mark(): Mark;
  /** The traffic after a mark, for the bus matchers. */
  since(mark: Mark): object;
}

/** The device under test. It may be kept across tests: it always stands for the running test's module. */
export interface Dut {
  readonly module: ModuleInfo;
  readonly bus: DutBus;
  readonly display: Required<Display>;
  /** Gives an emulated module a fault, such as `'open-column:37'`, for the rest of the test. */
  addFault(id: string): void;
  /** Switches the supply off for a time, 1 s by default, and on again: a cold start. It must come first in its test. */
  cyclePower(off?: Duration): Promise<void>;
  /** Runs a program on the virtual Pi against this module, and rejects unless it exits with status 0. */
  exec(program: readonly string[], options: ExecOptions): Promise<ExecResult>;
  /** Wires the stand-ins for onoff, spi-device and i2c-bus to this module, by a rig file's path or its content. */
  wire(rig: string | RigSettings, options?: WireOptions): void;
  /** Puts a .hex, .elf or .uf2 on an emulated board that is wired to this module. It runs in `run`, and under `within`. */
  firmware(file: string, options: FirmwareOptions): Firmware;
  /** Plays a trace file or a logic analyser's capture into an emulated module. The path starts at the suite's folder. */
  replay(file: string, options?: CaptureOptions): Promise<void>;
  /** The traffic of such a file, as steps for `toFollow` or `toHaveSent`. */
  recorded(file: string, options?: RecordedOptions): Promise<Step[]>;
}

/** What a matcher was given. */
export interface Subject {
  readonly session: Session;
  readonly from?: TracePoint;
}

const subjects = new WeakMap<object, () => Subject>();
const marks = new WeakMap<Mark, Required<Subject>>();

export function subjectOf(matcher: string, received: unknown): Subject {
  const find = subjects.get(received as object);
  if (!find)
    throw new TypeError(`${matcher} works on the dut of describeModule, on dut.bus, or on dut.bus.since(mark)`);
  return find();
}

export function createDut(placement: Placement): Dut {
  const session = (): Session => {
    const run = currentRun();
    if (run.placement !== placement || !run.session)
      throw new Error('this dut belongs to another describeModule block');
    return run.session;
  };

  // A promise from outside the sandbox costs more to await than a page of pixels costs to emulate.
  const { done } = currentHost();
  const write = (kind: 'command' | 'data', sources: readonly WordSource[]): Promise<void> => {
    const { bus } = session();
    try {
      return bus.write(kind, sources) ?? done;
    } catch (error) {
      return Promise.reject(error);
    }
  };

  const bus: DutBus = {
    command: (...bytes) => write('command', bytes),
    data: (...words) => write('data', words),
    read: (count) => session().bus.read(count),
    status: () => session().bus.status(),
    reset: (pulse) => session().bus.reset(pulse),
    wait: (time) => session().bus.wait(time),
    select: (chips) => session().bus.select(chips),
    mark() {
      const from = session().mark();
      const mark = { cycle: from.cycle };
      marks.set(mark, { session: session(), from });
      return mark;
    },
    since(mark) {
      const view = {};
      subjects.set(view, () => {
        const subject = marks.get(mark);
        if (subject?.session !== session())
          throw new TypeError('since takes a mark that dut.bus.mark() made in this test');
        return subject;
      });
      return view;
    },
  };
  const call = (name: keyof Display, args: unknown[]): Promise<void> => {
    const driver = session().display;
    if (driver[name]) return Reflect.apply(driver[name], driver, args) as Promise<void>;
    return Promise.reject(new TypeError(`the ${placement.module.info.chip.toUpperCase()} has no ${name}`));
  };
  const methods = DISPLAY_METHODS.map((name) => [name, (...args: unknown[]) => call(name, args)]);
  const display = Object.fromEntries(methods) as Required<Display>;

  // Only the declared facts: a family's own are not public.
  const { name, chip, bus: wiring, glass, vdd, cascade, colour, width, height, icons, cells } = placement.module.info;
  const { restingColour } = placement.module.info;
  const shape = {
    glass,
    colour,
    width,
    height,
    icons,
    ...(cells && { cells }),
    ...(restingColour && { restingColour }),
  };
  const module = structuredClone({ name, chip, bus: wiring, vdd, cascade, ...shape });
  const dut: Dut = {
    module,
    bus,
    display,
    addFault(id) {
      const { device } = session().connection;
      if (!device) throw new TypeError("dut.addFault needs an emulated module: put this test under needs('emulator')");
      device.add(parseFault(id, placement.module.info));
    },
    cyclePower: async (off = '1s') => session().cyclePower(nanoseconds(off)),
    exec: (program, options) => programs().execProgram(session(), program, options),
    wire: (rig, options) => wirings().wire(session(), rig, options),
    firmware: (file, options) => firmwares().loadFirmware(session(), file, options),
    replay: (file, options) => recordings().replayFile(session(), file, options),
    recorded: (file, options) => recordings().recordedSteps(session(), file, options),
  };
  for (const each of [dut, bus, display]) subjects.set(each, () => ({ session: session() }));
  return dut;
}
