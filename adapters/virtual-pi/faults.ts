/** What can be made to go wrong with a virtual rig. */
import { InputError } from '../../framework/errors';
import type { DataFault } from '../../framework/pins/data-faults';
import { Errno } from './files';

type Interface = 'gpio' | 'spi' | 'i2c';

const FORMS =
  'stuck-data-line:N, stuck-data-line:N,high, crossed-data-lines:A,B, no-module, missing:BUS, denied:BUS or io-error:BUS,COUNT, where BUS is gpio, spi or i2c';

export class Faults {
  readonly data: DataFault[] = [];
  readonly missing = new Set<Interface>();
  noModule = false;
  private readonly denied = new Set<Interface>();
  /** How many more transfers each bus makes before the one that fails. */
  private readonly countdown = new Map<Interface, number>();

  constructor(ids: readonly string[], width: number) {
    for (const id of ids) {
      if (!this.add(id, width)) throw new InputError(`${JSON.stringify(id)} is not a fault of this rig: give ${FORMS}`);
    }
  }

  checkAccess(bus: Interface): void {
    if (this.denied.has(bus)) throw new Errno('EACCES');
  }

  checkTransfer(bus: Interface): void {
    const left = this.countdown.get(bus);
    if (left === undefined) return;
    this.countdown.set(bus, left - 1);
    if (left === 0) throw new Errno('EIO');
  }

  private add(id: string, width: number): boolean {
    const stuck = /^stuck-data-line:(\d+)(?:,(high|low))?$/.exec(id);
    const crossed = /^crossed-data-lines:(\d+),(\d+)$/.exec(id);
    const access = /^(missing|denied):(gpio|spi|i2c)$/.exec(id);
    const error = /^io-error:(gpio|spi|i2c),(\d+)$/.exec(id);
    const lines = (crossed?.slice(1, 3) ?? stuck?.slice(1, 2) ?? []).map(Number);
    if (lines.some((line) => line >= width) || (crossed && lines[0] === lines[1])) return false;
    if (stuck) this.data.push({ kind: 'stuck', line: lines[0], level: stuck[2] === 'high' ? 1 : 0 });
    else if (crossed) this.data.push({ kind: 'crossed', lines: [lines[0], lines[1]] });
    else if (access) this[access[1] as 'missing' | 'denied'].add(access[2] as Interface);
    else if (error) this.countdown.set(error[1] as Interface, Number(error[2]));
    else if (id === 'no-module') this.noModule = true;
    else return false;
    return true;
  }
}
