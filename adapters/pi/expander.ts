import { hex } from '../../framework/base/words';
import { MCP } from '../../framework/bus/pins/expanders';
import type { Level, Role } from '../../framework/bus/pins/roles';
import type { Rig } from '../../framework/rig/rig';
import { attempt } from './failure';
import type { Line, Lines } from './lines';
import { loadPackage, type I2cBus } from './packages';

/** The kernel gives up on a transfer after a second. This many bytes take less than half of that, even at 10 kHz. */
const MOST_BYTES = 512;

interface PortLine extends Line {
  readonly port: number;
}

/** A PCF8574, or an MCP23008 that is kept on its latch. Each byte written sets all eight ports, so a whole burst of edges goes in one transfer. */
export class ExpanderLines implements Lines {
  private readonly bus: I2cBus;
  /** A port that is high is also an input: it is only pulled up. */
  private ports = 0xff;
  /** What leads each transfer. */
  private readonly register: number[];
  private isDriving = false;
  private lastQueued?: number;
  private queue: number[] = [];

  constructor(
    private readonly at: NonNullable<Rig['i2c']>,
    private readonly pins: ReadonlyMap<Role, number>,
  ) {
    this.bus = loadPackage('i2c-bus').openSync(at.bus);
    this.register = at.expander === 'mcp23008' ? [MCP.OLAT] : [];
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
    const isWaking = this.register.length > 0 && !this.isDriving && bytes.length > 0;
    // Its ports become outputs only once they have their levels.
    if (isWaking)
      for (const setting of [
        [MCP.IOCON, MCP.SEQOP],
        [MCP.OLAT, bytes[0]],
        [MCP.IODIR, 0],
      ])
        this.send(setting);
    this.isDriving ||= isWaking;
    for (let start = 0; start < bytes.length; start += MOST_BYTES)
      this.send([...this.register, ...bytes.subarray(start, start + MOST_BYTES)]);
  }

  close(): void {
    try {
      // Other drivers count on the register pointer stepping, as it does from power-on.
      if (this.isDriving) this.send([MCP.IOCON, 0]);
    } finally {
      this.bus.closeSync();
    }
  }

  private send(bytes: readonly number[]): void {
    this.transfer(bytes.length, () => this.bus.i2cWriteSync(this.at.address, bytes.length, Buffer.from(bytes)));
  }

  private transfer(length: number, action: () => number): void {
    attempt(
      'i2c',
      `the ${this.at.expander.toUpperCase()} at 0x${hex(this.at.address)} on /dev/i2c-${this.at.bus}`,
      () => {
        const { lastQueued } = this;
        // After a failure the ports are unknown.
        this.lastQueued = undefined;
        if (action() !== length) throw new Error('a short transfer');
        this.lastQueued = lastQueued;
      },
    );
  }
}
