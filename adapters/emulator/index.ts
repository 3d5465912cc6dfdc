/** A module that is a model of its chip, on a virtual clock. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { Link } from '../../framework/bus/port';
import { VirtualClock } from '../../framework/bus/virtual-clock';
import type { Module } from '../../framework/chips/family';
import { MS } from '../../framework/duration';
import type { AdapterRecord } from '../../framework/results/record';
import { resetModel } from '../../framework/rig/adapter';
import type { Adapter, Connection, Need } from '../../framework/rig/adapter';
import { ModelPort } from '../../framework/rig/model-port';

class EmulatorLink extends ModelPort implements Link {
  now(): number {
    return this.clock.now;
  }

  async wait(ns: number): Promise<void> {
    // The time passes when the wait ends, so that a check which starts meanwhile is charged for it.
    await Promise.resolve();
    this.clock.wait(ns);
  }
}

export class EmulatorAdapter implements Adapter {
  readonly record: AdapterRecord;

  constructor(note?: string) {
    this.record = { name: 'emulator', simulated: true, note };
  }

  lacks(need: Need, module?: Module): string | undefined {
    if (need === 'read-back') return module?.info.bus.kind === 'spi' ? 'the serial interface has no reads' : undefined;
    return need === 'emulator' ? undefined : 'the emulator has none';
  }

  async open(module: Module): Promise<Connection> {
    const device = resetModel(module);
    const clock = new VirtualClock(module.cycleNs);
    const link = new EmulatorLink(device, clock);
    return {
      link,
      inject(kind, words, span, chips): void {
        link.select(chips);
        link.play(kind, words, span);
        clock.occupy(span.at, Math.max(span.until, clock.now));
      },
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
