/** A real module on a Raspberry Pi, through onoff, spi-device and i2c-bus. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { Model, Module } from '../../framework/chips/family';
import { MS } from '../../framework/duration';
import { RigError } from '../../framework/errors';
import type { AdapterRecord } from '../../framework/results/record';
import type { Adapter, Connection, Need, Observation } from '../../framework/rig/adapter';
import { canRead, pinName } from '../../framework/rig/rig-file';
import type { Rig } from '../../framework/rig/rig-file';
import { checkWiring } from '../../framework/rig/wiring-check';
import { abandon, allOf } from './failure';
import { PiLink } from './link';
import { lockRig } from './lock';
import type { Unlock } from './lock';
import { machineChecks } from './machine';

export class PiAdapter implements Adapter {
  readonly record: AdapterRecord;
  private unlock?: Unlock;
  private link?: PiLink;
  private powerDown?: () => void;

  constructor(private readonly rig: Rig) {
    const simulated = process.env.LCDRIG_VIRTUAL_PI !== undefined;
    this.record = { name: 'pi', simulated, note: simulated ? 'this is a virtual Pi' : undefined };
  }

  lacks(need: Need): string | undefined {
    if (need === 'emulator') return 'this is a rig';
    if (need !== 'read-back') return 'this rig has none';
    if (canRead(this.rig)) return undefined;
    return this.rig.module.info.bus.kind === 'spi' ? 'the serial interface has no reads' : 'the read line is not wired';
  }

  async claim(onWait: () => void): Promise<Unlock> {
    for (const check of machineChecks(this.rig)) check();
    return lockRig(this.rig, 'run', this.rig.waitSeconds, onWait);
  }

  async check(): Promise<void> {
    await this.connect();
  }

  async open(_module: Module, shadow: Model): Promise<Connection> {
    const link = await this.connect();
    const service = shadow.service(link);
    const readBack = <T>(read: () => T | undefined): Observation<T> | undefined => {
      const value = canRead(this.rig) ? read() : undefined;
      return value && { value, evidence: 'read-back' };
    };
    const powerDown = (): void => {
      this.powerDown = undefined;
      allOf(
        () => service.powerSave(),
        () => link.holdReset(),
      );
    };
    service.prepare();
    this.powerDown = powerDown;
    link.restartClock();
    return {
      link,
      looksAreFree: false,
      observeFrame: () => readBack(() => service.readFrame()),
      observeState: (chip) => readBack(() => service.readState(chip)),
      observeReadings: () => undefined,
      idle: (ns) => sleep(ns / MS),
      close: powerDown,
    };
  }

  release(): void {
    const { link, unlock } = this;
    this.link = this.unlock = undefined;
    allOf(
      () => this.powerDown?.(),
      () => link?.close(),
      () => unlock?.(),
    );
  }

  /** Takes the pins, and where the bus can be read makes sure of the wiring. */
  private async connect(): Promise<PiLink> {
    const { rig } = this;
    if (this.link) return this.link;
    for (const check of machineChecks(rig)) check();
    this.unlock ??= await lockRig(rig, 'turn', Infinity);
    const link = (this.link = new PiLink(rig));
    try {
      const fault = canRead(rig) ? checkWiring(rig.module, link, (line) => pinName(rig, `d${line}`)) : undefined;
      if (fault) throw new RigError(fault);
      link.holdReset();
      return link;
    } catch (error) {
      abandon(error, () => this.release());
    }
  }
}
