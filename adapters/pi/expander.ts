import { hex } from '../../framework/base/words';
import type { Level, Role } from '../../framework/bus/pins/roles';
import { attempt } from './failure';
import type { Line, Lines } from './lines';
import { loadPackage, type I2cBus } from './packages';

/** i2c-dev cuts a longer write short. */
const MOST_BYTES = 8192;

interface PortLine extends Line {
  readonly port: number;
}

/** A PCF8574. Each byte written sets all eight ports, so a whole burst of edges goes in one transfer. */
export class ExpanderLines implements Lines {
  private readonly bus: I2cBus;
  /** A port that is high is also an input: it is only pulled up. */
  private ports = 0xff;
  private lastQueued?: number;
  private queue: number[] = [];

  constructor(
    private readonly at: { readonly bus: number; readonly address: number },
    private readonly pins: ReadonlyMap<Role, number>,
  ) {
    this.bus = loadPackage('i2c-bus').openSync(at.bus);
  }

  open(role: Role, level?: Level): Line {
    const port = this.pins.get(role) ?? NaN;
    const write = (to: Level): void => {
      this.ports = (this.ports & ~(1 << port)) | (to << port);
    };
    write(level ?? 1);
    const line: PortLine = { port, write, release: () => write(1) };
    return line;
  }

  read(lines: readonly Line[]): number {
    this.flush();
    const byte = Buffer.alloc(1);
    this.transfer(1, () => this.bus.i2cReadSync(this.at.address, 1, byte));
    return lines.reduce((word, line, bit) => word | (((byte[0] >> (line as PortLine).port) & 1) << bit), 0);
  }

  edge(): void {
    if (this.ports !== this.lastQueued) this.queue.push(this.ports);
    this.lastQueued = this.ports;
  }

  flush(): void {
    this.edge();
    const bytes = Buffer.from(this.queue);
    this.queue = [];
    for (let start = 0; start < bytes.length; start += MOST_BYTES) {
      const part = bytes.subarray(start, start + MOST_BYTES);
      this.transfer(part.length, () => this.bus.i2cWriteSync(this.at.address, part.length, part));
    }
  }

  close(): void {
    this.bus.closeSync();
  }

  private transfer(length: number, action: () => number): void {
    attempt('i2c', `the PCF8574 at 0x${hex(this.at.address)} on /dev/i2c-${this.at.bus}`, () => {
      const { lastQueued } = this;
      // After a failure the ports are unknown.
      this.lastQueued = undefined;
      if (action() !== length) throw new Error('a short transfer');
      this.lastQueued = lastQueued;
    });
  }
}
