/** The native packages. They are optional, so each is loaded on first use, and only what is used of it is typed here. */
import { messageOf, RigError } from '../../framework/base/errors';

export interface OnoffGpio {
  readonly _poller?: { close(): void };
  writeSync(value: 0 | 1): void;
  readSync(): 0 | 1;
  setDirection(direction: string): void;
  setActiveLow(invert: boolean): void;
  unexport(): void;
}

export interface SpiDevice {
  transferSync(message: { byteLength: number; sendBuffer: Buffer; speedHz: number }[]): void;
  closeSync(): void;
}

export interface I2cBus {
  i2cWriteSync(address: number, length: number, buffer: Buffer): number;
  i2cReadSync(address: number, length: number, buffer: Buffer): number;
  closeSync(): void;
}

interface Packages {
  onoff: { Gpio: new (gpio: number, direction: string, options: { activeLow: boolean }) => OnoffGpio };
  'spi-device': { openSync(bus: number, device: number, options: { mode: number; maxSpeedHz: number }): SpiDevice };
  'i2c-bus': { openSync(bus: number): I2cBus };
}

export function loadPackage<Name extends keyof Packages>(name: Name): Packages[Name] {
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- it must not load until a rig needs it
    return require(name);
  } catch (error) {
    const cause = messageOf(error).split('\n')[0];
    throw new RigError(
      `the package ${name} cannot be loaded (${cause}). It is compiled when it is installed: run \`sudo apt install build-essential python3\`, then \`npm install ${name}\`. Jest's workerThreads cannot load it`,
    );
  }
}
