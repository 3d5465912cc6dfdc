import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { MS } from '../../framework/base/duration';
import { RigError } from '../../framework/base/errors';
import type { Level, Role } from '../../framework/bus/pins/roles';
import type { Link, Span, Words } from '../../framework/bus/port';
import type { Rig } from '../../framework/rig/rig';
import { ExpanderLines } from './expander';
import { abandon, allOf } from './failure';
import { GpioLines } from './gpio';
import type { Line, Lines } from './lines';
import { blockUntil, realNs } from './time';
import { LoadTransport, ParallelTransport, ShiftTransport, SpiTransport, type Transport } from './transports';

/** For a switched supply to rise, and for the drive voltage to decay under reset before the supply goes. */
const SUPPLY_RISE_NS = 20 * MS;
const DISCHARGE_NS = 100 * MS;
const BREATH_NS = 20 * MS;

/** A module on a Pi's pins. It is held in reset whenever no test has it. */
export class PiLink implements Link {
  private lines: Lines;
  private isOpen = false;
  private readonly controls = new Map<Role, Line>();
  private transport?: Transport;
  private origin = realNs();
  private lastCycle = -Infinity;
  private lastBreath = realNs();

  constructor(private readonly rig: Rig) {
    this.lines = this.start();
  }

  /** The pins are let go meanwhile, or the chip would be fed through them. */
  async cyclePower(offNs: number): Promise<void> {
    if (!this.controls.has('power'))
      throw new TypeError("this rig cannot switch the supply: put this test under needs('power')");
    this.close();
    await sleep(offNs / MS);
    this.start();
  }

  private start(): Lines {
    const { rig } = this;
    const { pins, spi, i2c, module } = rig;
    this.lines = i2c ? new ExpanderLines(i2c, pins) : new GpioLines(pins);
    this.isOpen = true;
    const open = (role: Role, level: Level): void => {
      if (pins.has(role)) this.controls.set(role, this.lines.open(role, level));
    };
    try {
      open('reset', 0);
      // The supply comes before any line is driven high, or the chip would be fed through its inputs.
      open('power', rig.powerActiveLow ? 0 : 1);
      this.pause(pins.has('power') ? SUPPLY_RISE_NS : 0);
      for (const role of ['cs', 'slaveCs'] as const) open(role, 1);
      open('backlight', rig.backlightActiveLow ? 0 : 1);
      open('dc', 0);
      if (spi) this.transport = new SpiTransport(spi);
      else if (module.info.bus.kind === 'spi') this.transport = new ShiftTransport(this.lines);
      else if (module.info.bus.kind === 'shift') this.transport = new LoadTransport(this.lines);
      else this.transport = new ParallelTransport(this.lines, [...pins.keys()]);
      this.lines.flush();
      return this.lines;
    } catch (error) {
      abandon(error, () => this.close());
    }
  }

  restartClock(): void {
    this.origin = realNs();
    this.lastCycle = -Infinity;
  }

  now(): number {
    return Math.max(realNs() - this.origin, this.lastCycle);
  }

  write(kind: 'command' | 'data', words: Words): Span {
    return this.timed(kind === 'data', words.length, () => this.transport?.write(words, kind === 'command'));
  }

  read(kind: 'read' | 'status', into: Words): Span {
    return this.timed(kind === 'read', into.length, () => {
      if (!this.transport?.read) throw new RigError('the serial interface has no reads');
      this.transport.read(into);
    });
  }

  reset(pulseNs: number): Span {
    const { lacksReset, info } = this.rig.module;
    if (lacksReset)
      throw new TypeError(`the ${info.chip.toUpperCase()} has no reset pin: put this test under needs('emulator')`);
    this.holdReset();
    const at = this.now();
    blockUntil(this.origin + at + pulseNs);
    const until = this.now();
    this.set('reset', 1);
    this.lines.flush();
    this.lastCycle = until;
    return { at, until };
  }

  holdReset(): void {
    this.set('reset', 0);
    this.lines.flush();
  }

  select(chips: number): void {
    this.set('cs', chips & 1 ? 0 : 1);
    this.set('slaveCs', chips & 2 ? 0 : 1);
    this.lines.edge();
  }

  pause(ns: number): void {
    if (ns === 0) return;
    this.lines.flush();
    blockUntil(realNs() + ns);
  }

  async wait(ns: number): Promise<void> {
    const end = this.origin + this.now() + ns;
    if (ns > 2 * MS) await sleep(ns / MS - 1);
    blockUntil(end);
  }

  breathe(): Promise<void> | undefined {
    if (realNs() - this.lastBreath < BREATH_NS) return undefined;
    this.lastBreath = realNs();
    return nextTurn();
  }

  /** Reset, then the supply, then the pins. Each step is tried even if the one before failed. */
  close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    const switched = this.controls.has('power');
    allOf(
      () => this.holdReset(),
      () => this.pause(switched ? DISCHARGE_NS : 0),
      () => this.set('backlight', this.rig.backlightActiveLow ? 1 : 0),
      () => this.set('power', this.rig.powerActiveLow ? 1 : 0),
      () => this.lines.flush(),
      () => this.transport?.close?.(),
      () => this.lines.close(),
      () => this.controls.clear(),
    );
  }

  private set(role: Role, level: Level): void {
    this.controls.get(role)?.write(level);
  }

  /** A burst's span is the whole call, so the gaps between bursts are never overstated. */
  private timed(dc: boolean, count: number, transfer: () => void): Span {
    if (!this.isOpen) throw new RigError('the module was addressed while its supply was off');
    const { cycleNs } = this.rig.module;
    const at = Math.max(this.now(), this.lastCycle + cycleNs);
    this.set('dc', dc ? 1 : 0);
    transfer();
    this.lines.flush();
    this.lastCycle = Math.max(this.now(), at + (count - 1) * cycleNs);
    return { at: count === 1 ? this.lastCycle : at, until: this.lastCycle };
  }
}
