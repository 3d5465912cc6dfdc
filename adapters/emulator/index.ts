/** A module that is a model of its chip, on a virtual clock. */
import { setTimeout as sleep } from 'node:timers/promises';
import { CHIP_MASKS } from '../../framework/bus/port';
import type { Link, Span, Words } from '../../framework/bus/port';
import type { EventKind } from '../../framework/bus/trace';
import { VirtualClock } from '../../framework/bus/virtual-clock';
import type { Model, Module } from '../../framework/chips/family';
import { MS } from '../../framework/duration';
import type { AdapterRecord } from '../../framework/results/record';
import { resetModel } from '../../framework/rig/adapter';
import type { Adapter, Connection, Need } from '../../framework/rig/adapter';

class EmulatorLink implements Link {
  private chips = CHIP_MASKS.both;

  constructor(
    private readonly device: Model,
    private readonly clock: VirtualClock,
  ) {}

  now(): number {
    return this.clock.now;
  }

  write(kind: 'command' | 'data', words: Words): Span {
    return this.play(kind, words, this.clock.cycles(words.length));
  }

  read(kind: 'read' | 'status', into: Words): Span {
    return this.play(kind, into, this.clock.cycles(into.length), into);
  }

  reset(pulseNs: number): Span {
    return this.play('reset', new Uint8Array(1), this.clock.pulse(pulseNs));
  }

  select(chips: number): void {
    this.chips = chips;
  }

  async wait(ns: number): Promise<void> {
    // The time passes when the wait ends, so that a check which starts meanwhile is charged for it.
    await Promise.resolve();
    this.clock.wait(ns);
  }

  private play(kind: EventKind, words: Words, span: Span, answer?: Words): Span {
    this.device.play({ kind, words, at: span.at, until: span.until, chips: this.chips, cycle: 0, line: 0 }, answer);
    return span;
  }
}

export class EmulatorAdapter implements Adapter {
  readonly record: AdapterRecord;

  constructor(note?: string) {
    this.record = { name: 'emulator', simulated: true, note };
  }

  lacks(need: Need, module: Module): string | undefined {
    if (need === 'read-back') return module.info.bus.kind === 'spi' ? 'the serial interface has no reads' : undefined;
    return need === 'emulator' ? undefined : 'the emulator has none';
  }

  async open(module: Module): Promise<Connection> {
    const device = resetModel(module);
    const clock = new VirtualClock(module.cycleNs);
    return {
      link: new EmulatorLink(device, clock),
      looksAreFree: true,
      observeFrame: () => ({ value: device.frame(), evidence: 'emulator' }),
      observeState: (chip) => ({ value: device.state(clock.now, chip), evidence: 'emulator' }),
      observeReadings: () => ({ value: device.readings(), evidence: 'emulator' }),
      async idle(ns: number): Promise<void> {
        const until = clock.now + ns;
        await sleep(ns / MS);
        clock.wait(Math.max(0, until - clock.now));
      },
      close: () => undefined,
    };
  }
}
