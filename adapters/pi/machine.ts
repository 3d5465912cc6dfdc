/** What a rig needs of the machine, checked without touching the module. */
import { closeSync, existsSync, openSync, readFileSync } from 'node:fs';
import { InputError } from '../../framework/base/errors';
import { i2cDevicesOf, type Rig } from '../../framework/rig/rig';
import { checkPiCanDrive } from '../../framework/rig/shift-wiring';
import { attempt, type Interface } from './failure';
import { findGpioBase, gpioBase, SYSFS } from './gpio';
import { loadPackage } from './packages';

const MODEL_FILE = '/proc/device-tree/model';

/** A check gives what it found, or throws what is wrong and how to mend it. */
type MachineCheck = () => string;

export function isRaspberryPi(): boolean {
  return (
    (existsSync(MODEL_FILE) && readFileSync(MODEL_FILE, 'utf8').includes('Raspberry Pi')) ||
    findGpioBase() !== undefined
  );
}

export function machineChecks(rig: Rig): MachineCheck[] {
  const { file, module, pins, spi, i2c } = rig;
  const loads =
    (name: Parameters<typeof loadPackage>[0]): MachineCheck =>
    () => {
      loadPackage(name);
      return `the package ${name} loads`;
    };
  const opens =
    (kind: Interface, path: string, flags: string): MachineCheck =>
    () => {
      attempt(kind, path, () => closeSync(openSync(path, flags)));
      return `${path} can be opened`;
    };
  const hasReset: MachineCheck = () => {
    if (module.info.bus.kind === 'shift') return checkPiCanDrive(rig);
    if (module.lacksReset) return 'the chip has no reset to wire';
    if (pins.has('reset')) return 'reset is wired';
    throw new InputError(
      `${file}: "pins.reset" is missing. Each test starts from a reset, so wire the module's RES to a free pin`,
    );
  };
  const buses = [...new Set(i2cDevicesOf(rig).map(({ bus }) => bus))];
  const onI2c =
    buses.length > 0 ? [...buses.map((bus) => opens('i2c', `/dev/i2c-${bus}`, 'r+')), loads('i2c-bus')] : [];
  if (i2c) return [hasReset, ...onI2c];
  const checks = [
    hasReset,
    () => `BCM 0 is sysfs GPIO ${gpioBase()}`,
    opens('gpio', `${SYSFS}/export`, 'a'),
    loads('onoff'),
    ...onI2c,
  ];
  return spi ? [...checks, opens('spi', `/dev/spidev${spi.bus}.${spi.device}`, 'r+'), loads('spi-device')] : checks;
}
