import type { Level } from '../../framework/bus/pins/roles';
import { bareGpioNumber } from '../../framework/bus/pins/rules';
import { SPI_PINS } from '../../framework/rig/rig';
import { attribute, Errno, type Opener } from './files';
import type { Machine } from './machine';

const ROOT = '/sys/class/gpio';
const EDGES = ['none', 'rising', 'falling', 'both'];

function integer(text: string): number {
  if (!/^-?\d+$/.test(text)) throw new Errno('EINVAL');
  return Number(text);
}

export function addSysfsGpio(machine: Machine): void {
  const { board, rig, files, faults, wires } = machine;
  const header = board.chips[board.chips.length - 1];
  const chipSelects = rig.spi ? (SPI_PINS[rig.spi.bus]?.slice(0, 2) ?? []) : [];
  const exported = new Map<number, () => void>();
  const guarded =
    (opener: Opener): Opener =>
    () => {
      faults.checkAccess('gpio');
      return opener();
    };

  for (const { label, base, lines } of board.chips) {
    for (const [name, value] of Object.entries({ label, base, ngpio: lines })) {
      files.add(
        `${ROOT}/gpiochip${base}/${name}`,
        attribute(() => value),
      );
    }
  }
  const exportPin = (text: string): void => {
    const number = integer(text);
    if (!board.chips.some(({ base, lines }) => number >= base && number < base + lines)) {
      if (wires.roleAt(number)) wires.report(bareGpioNumber(number, header.base));
      throw new Errno('EINVAL');
    }
    if (exported.has(number) || chipSelects.includes(number - header.base)) throw new Errno('EBUSY');
    exported.set(number, addPin(machine, `${ROOT}/gpio${number}`, number - header.base));
  };
  const unexportPin = (text: string): void => {
    const remove = exported.get(integer(text));
    if (!remove) throw new Errno('EINVAL');
    exported.delete(integer(text));
    remove();
  };
  files.add(`${ROOT}/export`, guarded(attribute(undefined, exportPin)));
  files.add(`${ROOT}/unexport`, guarded(attribute(undefined, unexportPin)));
}

/** Gives the function that takes the pin away again. */
function addPin({ rig, files, faults, wires }: Machine, folder: string, pin: number): () => void {
  const role = rig.i2c ? undefined : wires.roleAt(pin);
  /** Undefined while it is an input. */
  let output: Level | undefined;
  let [activeLow, edge, removed] = [0, 'none', false];

  const put = (level: Level | undefined): void => {
    output = level;
    if (role) wires.drive(role, level);
    else if (level !== undefined) wires.tap.remark(`The program drove GPIO ${pin}, which the rig file does not name`);
  };
  const add = (name: string, get: () => string | number, set: (text: string) => void): void => {
    const checked =
      <Args extends unknown[], T>(action: (...args: Args) => T) =>
      (...args: Args): T => {
        if (removed) throw new Errno('ENODEV');
        if (name === 'value') faults.checkTransfer('gpio');
        return action(...args);
      };
    files.add(`${folder}/${name}`, attribute(checked(get), checked(set)));
  };

  add(
    'value',
    () => (output ?? (role && wires.sense(role)) ?? 0) ^ activeLow,
    (text) => {
      if (output === undefined) throw new Errno('EPERM');
      put((Number(integer(text) !== 0) ^ activeLow) as Level);
    },
  );
  add(
    'direction',
    () => (output === undefined ? 'in' : 'out'),
    (text) => {
      if (!['in', 'out', 'low', 'high'].includes(text)) throw new Errno('EINVAL');
      put(text === 'in' ? undefined : text === 'high' ? 1 : 0);
    },
  );
  add(
    'active_low',
    () => activeLow,
    (text) => (activeLow = Number(integer(text) !== 0)),
  );
  add(
    'edge',
    () => edge,
    (text) => {
      if (!EDGES.includes(text)) throw new Errno('EINVAL');
      if (text !== 'none' && output !== undefined) throw new Errno('EIO');
      edge = text;
    },
  );
  return () => {
    removed = true;
    put(undefined);
    files.removeFolder(folder);
  };
}
