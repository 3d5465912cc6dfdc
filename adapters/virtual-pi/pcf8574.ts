import type { Level, Role } from '../../framework/bus/pins/roles';
import type { I2cDevice } from './i2c-dev';
import type { Wires } from './wires';

const STROBES: readonly Role[] = ['e', 'wr', 'rd', 'sck'];

/** Eight ports that a byte sets all at once. They are high at power-on. */
export function pcf8574(wires: Wires, pins: ReadonlyMap<Role, number>): I2cDevice {
  // Strobes go first: data that changes in the same byte as its strobe has missed the edge.
  const lines = [...pins].sort(([a], [b]) => Number(STROBES.includes(b)) - Number(STROBES.includes(a)));
  let ports = 0xff;
  const write = (byte: number, order = lines): void => {
    ports = byte;
    const at = wires.now();
    for (const [role, port] of order) wires.drive(role, ((byte >> port) & 1) as Level, at);
  };
  write(ports, lines.toReversed());
  return {
    start: () => wires.tap.beginTransfer(),
    write(byte) {
      wires.tap.take(wires.now(), byte);
      write(byte);
    },
    read: () => lines.reduce((byte, [role, port]) => (wires.sense(role) === 0 ? byte & ~(1 << port) : byte), ports),
  };
}
