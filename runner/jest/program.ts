/** `dut.exec`: a program on the virtual Pi, with the running test's module at the far end. */
import { resolve } from 'node:path';
import { runOnVirtualPi } from '../../adapters/virtual-pi';
import { checkKeys } from '../../framework/base/input/arguments';
import type { CycleSink } from '../../framework/bus/pins/decoder';
import { asOnPins, type OnPins } from '../../framework/chips/abilities';
import { readRig } from '../../framework/rig/rig-file';
import type { Session } from '../../framework/rig/session';

export interface ExecOptions {
  /** A rig file, from the suite's folder. It gives the wiring; the module is the test's own. */
  rig: string;
  board?: 'pi4' | 'pi5' | 'pi4-5.15' | 'pi5-6.1';
  faults?: readonly string[];
}

export interface ExecResult {
  stdout: string;
  stderr: string;
}

export function modelsOnPins({ connection, shadow }: Session): OnPins[] {
  return [shadow, connection.device?.model].flatMap((model) => asOnPins(model) ?? []);
}

/** Takes traffic that comes with its own times to a test's emulated module. */
export function sinkOf(session: Session): CycleSink {
  const { connection, bus, shadow } = session;
  const models = modelsOnPins(session);
  let isLit = true;
  /** Where the trace stands after the last cycle that came by these pins. */
  let ownCycles = 0;
  // Traffic on `dut.bus` comes with the backlight on, as it does on a rig.
  const follow = (): void => {
    const isOwn = bus.here().cycle <= ownCycles;
    for (const model of models) model.light(isLit || !isOwn);
    if (isLit || !isOwn) bus.watchers.delete(follow);
  };
  const keepLight = (comingCycles: number): void => {
    ownCycles = bus.here().cycle + comingCycles;
    bus.watchers.add(follow);
  };
  return {
    overhear: (tap) => void (session.tap = tap),
    light(lit) {
      isLit = lit;
      keepLight(0);
      follow();
    },
    take: (kind, words, span, chips) =>
      bus.relay(kind, words, chips, () => {
        connection.inject?.(kind, words, span, chips);
        if (!isLit) keepLight(words.length);
        return span;
      }),
    report: (violation, at) => shadow.log.report(violation, { cycle: Math.max(0, bus.here().cycle - 1), at, line: 0 }),
  };
}

export async function execProgram(
  session: Session,
  program: readonly string[],
  options: ExecOptions,
): Promise<ExecResult> {
  checkKeys('dut.exec', options, ['rig', 'board', 'faults']);
  if (!Array.isArray(program) || program.length === 0)
    throw new TypeError("dut.exec takes a list, such as ['python3', 'demo.py']");
  const { connection, folder } = session;
  const { device } = connection;
  if (!device) throw new TypeError("dut.exec needs an emulated module: put this test under needs('emulator')");
  const rig = readRig(resolve(folder, options.rig));
  const [wired, own] = [rig.module.info, session.module.info];
  if (wired.chip !== own.chip || wired.cascade !== own.cascade || wired.bus.kind !== own.bus.kind) {
    const [has, needs] = [wired, own].map(({ name, bus: { kind } }) => `${name} on the ${kind} bus`);
    throw new TypeError(`dut.exec: ${options.rig} wires ${has}, but this test's module is ${needs}`);
  }

  const output = { stdout: '', stderr: '' };
  // The rig may wire four lines of a module that `dut.bus` reaches by eight.
  const wire = (lines: number): void => modelsOnPins(session).forEach((model) => model.wire(lines));
  wire(Math.min(wired.bus.width, own.bus.width));
  const { status, signal } = await runOnVirtualPi({
    ...options,
    rig,
    sink: sinkOf(session),
    device,
    program,
    startNs: connection.link.now(),
    cwd: folder,
    stdio: ['ignore', 'pipe', 'pipe'],
    onBypass: (sentence) => (output.stderr += `lcdrig: ${sentence}\n`),
    onSpawn(child) {
      for (const name of ['stdout', 'stderr'] as const)
        child[name]?.setEncoding('utf8').on('data', (text) => (output[name] += text));
      session.onClose(() => child.kill('SIGKILL'));
    },
  }).finally(() => wire(own.bus.width));
  if (status === 0) return output;
  throw new Error(
    `${program[0]} ${signal ? `was ended by ${signal}` : `exited with status ${status}`}:\n${output.stderr}`,
  );
}
