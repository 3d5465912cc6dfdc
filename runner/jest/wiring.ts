/** `dut.wire`: the stand-ins for onoff, spi-device and i2c-bus, with the running test's module at the far end. */
import { basename, resolve } from 'node:path';
import { EmulatorLink } from '../../adapters/emulator/link';
import { createStandIns } from '../../adapters/stand-ins';
import type { Bench } from '../../adapters/stand-ins/board';
import { assemble } from '../../adapters/virtual-pi/assemble';
import { FileTree } from '../../adapters/virtual-pi/files';
import type { WireClock, Wires } from '../../adapters/virtual-pi/wires';
import { checkKeys } from '../../framework/base/input/arguments';
import { Settings } from '../../framework/base/input/settings';
import type { Module, ModuleInfo } from '../../framework/chips/family';
import type { Header, Rig } from '../../framework/rig/rig';
import { parseRig } from '../../framework/rig/rig-file';
import type { Session } from '../../framework/rig/session';
import { currentHost, currentRun, type Host } from './host';
import { modelsOnPins, sinkOf, type ExecOptions } from './program';

/** A rig file's content. It may leave out the module, which is then the test's own. */
export type RigSettings = Readonly<Record<string, unknown>>;
export type WireOptions = Pick<ExecOptions, 'board' | 'faults'>;

type StandIns = ReturnType<typeof createStandIns>;

const benches = new WeakMap<Session, { bench: Bench; key: string }>();
const byFile = new WeakMap<Host, StandIns>();

function runningSession(): Session | undefined {
  try {
    return currentRun().session;
  } catch {
    // Drivers may open and close their pins outside a test.
    return undefined;
  }
}

function runningBench(): Bench | undefined {
  const session = runningSession();
  return session && benches.get(session)?.bench;
}

/** Each test file has its own, so that neither open pins nor spies reach the next. */
export function ownStandIns(): StandIns {
  const host = currentHost();
  const own = byFile.get(host) ?? createStandIns({ test: runningSession, bench: runningBench });
  byFile.set(host, own);
  return own;
}

/** Whether a character module with eight data lines has only its upper four wired. */
function leavesLowLines(rig: Rig, module: Module): boolean {
  return Boolean(module.hasCharacterBus) && rig.module.info.bus.width < module.info.bus.width;
}

/** The wiring that a test gives `caller`, for its own module. */
export function rigFor({ module, folder }: Session, given: string | RigSettings, caller: string, header?: Header): Rig {
  const isFile = typeof given === 'string';
  const file = isFile ? resolve(folder, given) : currentHost().file;
  const settings = isFile ? Settings.read(file) : Settings.of(given, `${basename(file)}, ${caller}`);
  const { rig, faults } = parseRig(settings, file, module, header);
  if (faults.length > 0) throw faults[0];
  const describe = ({ chip, cascade, bus }: ModuleInfo, width: number = bus.width): string =>
    `${cascade ? 'two ' : ''}${chip.toUpperCase()} on the ${bus.kind} bus, ${width} bits wide`;
  const [wired, own] = [describe(rig.module.info), describe(module.info)];
  if (wired !== own && !(leavesLowLines(rig, module) && wired === describe(module.info, 4)))
    throw new TypeError(`${caller}: the rig wires ${wired}, but this test's module is ${own}. State its "bus"`);
  return isFile ? rig : { ...rig, file: `the rig that ${caller} was given` };
}

/** The trace has a reset once its length is known, but the glass goes blank as it begins. Call this after the pins move. */
export function resetWatcher(link: EmulatorLink, wires: Wires, { module }: Rig): () => void {
  let wasHeld = false;
  return () => {
    const at = link.now();
    if (wires.holdsReset && !wasHeld) link.play('reset', new Uint8Array(1), { at, until: at + module.resetNs });
    wasHeld = wires.holdsReset;
  };
}

export function wire(session: Session, given: string | RigSettings, options: WireOptions = {}): void {
  checkKeys('dut.wire', options, ['board', 'faults']);
  const { device, link } = session.connection;
  if (!device || !(link instanceof EmulatorLink))
    throw new TypeError("dut.wire needs an emulated module: put this test under needs('emulator')");
  const key = JSON.stringify([given, options]);
  if (benches.get(session)?.key === key) return;
  if (benches.has(session)) throw new TypeError('dut.wire: this module is already wired, in another way');

  const rig = rigFor(session, given, 'dut.wire');
  const clock: WireClock = {
    now: () => link.now(),
    spend: (ns, since = link.now()) => void link.clock.wait(Math.max(0, since + ns - link.now())),
  };
  for (const model of modelsOnPins(session)) model.wire(rig.module.info.bus.width);
  const sink = sinkOf(session);
  const machine = assemble({ ...options, rig, device, sink }, new FileTree(), clock);
  const bench: Bench = {
    ...machine,
    isBoardNamed: options.board !== undefined,
    watchers: new Set([resetWatcher(link, machine.wires, rig)]),
    check() {
      if (session.bus.isClosed)
        throw new Error('the driver went on after its test had ended: an await is missing, or the test timed out');
    },
  };
  benches.set(session, { bench, key });
  session.sharesClock = true;
  ownStandIns().board.arrive(bench);
}
