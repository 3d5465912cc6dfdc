import type { Duration } from '../base/duration';
import type { Slicer } from './slices';

export type BusKind = 'spi' | 'i2c' | '8080' | '6800' | 'shift';

/** 400 kHz, the most that a display's own I2C interface is made for. */
export const I2C_CLOCK_NS = 2500;

/** The shortest period of the clock, and from one word to the next, for a chip with these limits on SPI and in parallel. */
export function paceOn(kind: BusKind, spiClockNs: number, parallelNs = 0): { clockNs: number; cycleNs: number } {
  if (kind === 'i2c') return { clockNs: I2C_CLOCK_NS, cycleNs: 9 * I2C_CLOCK_NS };
  return { clockNs: spiClockNs, cycleNs: kind === 'spi' ? 8 * spiClockNs : parallelNs };
}

export interface BusWiring {
  readonly kind: BusKind;
  readonly width: number;
}

/** A 4-bit 6800 bus has D4 to D7, so each of its words is a nibble in the high half of a byte. */
export function firstDataLine({ kind, width }: BusWiring): number {
  return kind === '6800' && width === 4 ? 4 : 0;
}

/** The bits that a data word may span. */
export function wordBits(bus: BusWiring): number {
  return firstDataLine(bus) + bus.width;
}

/** The numbers of the data lines that are wired. */
export function dataLinesOf(bus: BusWiring): number[] {
  return bus.kind === 'spi' || bus.kind === 'i2c'
    ? []
    : Array.from({ length: bus.width }, (_, i) => firstDataLine(bus) + i);
}

/** Which chips of a master and slave pair listen. A single chip is the master. */
export type ChipSelect = 'master' | 'slave' | 'both';

/** Bit 0 is the master and bit 1 the slave. */
export const CHIP_MASKS: Readonly<Record<ChipSelect, number>> = { master: 1, slave: 2, both: 3 };

export function chipSelectOf(mask: number): ChipSelect {
  return mask === 1 ? 'master' : mask === 2 ? 'slave' : 'both';
}

export type Words = Uint8Array | Uint32Array;

/** Words as a driver has them: single numbers, arrays or buffers. */
export type WordSource = number | ArrayLike<number>;

/** All that a driver may do to a module. Await each call. */
export interface Bus {
  /** Write cycles with D/C low. */
  command(...bytes: WordSource[]): Promise<void>;
  /** Write cycles with D/C high. */
  data(...words: WordSource[]): Promise<void>;
  /** Read cycles with D/C high. The dummy read is one of them. */
  read(count: number): Promise<number[]>;
  /** A read cycle with D/C low. */
  status(): Promise<number>;
  /** A pulse on the reset pin. */
  reset(pulse?: Duration): Promise<void>;
  wait(time: Duration): Promise<void>;
  select(chips: ChipSelect): Promise<void>;
}

/** When a burst's first and last cycles were, in nanoseconds. For a pulse, its two edges. */
export interface Span {
  readonly at: number;
  readonly until: number;
  /** The gap before it was not measured or given, and counts as one legal cycle. */
  readonly paced?: boolean;
  /** From a capture: how much longer than it seems any time up to here may have been. */
  readonly slack?: number;
  /** On a read from a file: its words are what the module answered, and no model is to fill them in. */
  readonly answered?: boolean;
}

/** The wires to a module. It is synchronous, so that a module can still be powered down from a signal handler. */
export interface Port {
  write(kind: 'command' | 'data', words: Words): Span;
  /** Fills `into` with what the module answers. */
  read(kind: 'read' | 'status', into: Words): Span;
  reset(pulseNs: number): Span;
  select(chips: number): void;
  /** A short wait that blocks. */
  pause(ns: number): void;
  /** Where traffic takes real time. */
  readonly slicer?: Slicer;
}

/** What an adapter implements: a port and its clock. */
export interface Link extends Port {
  now(): number;
  wait(ns: number): Promise<void>;
  /** Lets timers and signals through now and then, where traffic takes real time. */
  breathe?(): Promise<void> | undefined;
}
