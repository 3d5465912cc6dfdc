import type { Link, Span, Words } from '../../framework/bus/port';
import type { EventKind } from '../../framework/bus/trace';
import { VirtualClock } from '../../framework/bus/virtual-clock';
import type { Module } from '../../framework/chips/family';
import type { Device } from '../../framework/faults/device';
import { ModelPort } from '../../framework/rig/model-port';

export class EmulatorLink extends ModelPort implements Link {
  /** How far a matcher has waited. That moves what blinks, but is no wait of the driver's, so traffic undoes it. */
  watchedUntil = 0;

  constructor(module: Module, device: Device) {
    super(device, new VirtualClock(module.cycleNs));
  }

  now(): number {
    return this.clock.now;
  }

  lookTime(): number {
    return Math.max(this.watchedUntil, this.clock.now);
  }

  override play(kind: EventKind, words: Words, span: Span): Span {
    if (kind !== 'wait') this.watchedUntil = 0;
    return super.play(kind, words, span);
  }

  async wait(ns: number): Promise<void> {
    // The time passes when the wait ends, so that a check which starts meanwhile is charged for it.
    await Promise.resolve();
    this.pause(ns);
  }
}
