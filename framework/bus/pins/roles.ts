/** A module's pins, by what they do. */
import { dataLinesOf, type BusKind, type BusWiring } from '../port';

const CONTROLS = ['dc', 'reset', 'cs', 'slaveCs', 'wr', 'rd', 'e', 'rw', 'sck', 'mosi', 'power', 'backlight'] as const;
/** Of segment drivers: the latch, the mark of a frame's first line, and the polarity signal. */
const SHIFT_CONTROLS = ['load', 'frame', 'df'] as const;

export type DataRole = `d${number}`;
export type Role = (typeof CONTROLS)[number] | (typeof SHIFT_CONTROLS)[number] | DataRole;
export type Level = 0 | 1;

export const DATA_ROLES: readonly DataRole[] = Array.from({ length: 24 }, (_, bit): DataRole => `d${bit}`);
export const ROLES: readonly Role[] = [...CONTROLS, ...SHIFT_CONTROLS, ...DATA_ROLES];

const BITS = new Map<Role, number>(DATA_ROLES.map((role, bit) => [role, bit]));

/** The bit of a data line, or -1 for a control line. */
export function bitOf(role: Role): number {
  return BITS.get(role) ?? -1;
}

/** What decides which pins a module has. */
export interface Pinned {
  readonly info: { readonly bus: BusWiring; readonly cascade: boolean };
  /** The commands that this member knows. */
  readonly commandNames: readonly string[];
  /** Set where the chip has no reset pin. A reset then stands for the supply going and coming back. */
  readonly lacksReset?: boolean;
}

/** The pins without which a module's bus says nothing, the clock or strobe second, and the others that it may have. */
export function pinsOf({ info, commandNames, lacksReset }: Pinned): { needed: Role[]; optional: Role[] } {
  const { kind } = info.bus;
  const data = dataLinesOf(info.bus).map((line) => DATA_ROLES[line]);
  // Its two lines are the bus's, which other devices share.
  if (kind === 'i2c') return { needed: [], optional: ['reset'] };
  if (kind === 'shift') {
    const scan: Role[] = commandNames.includes('loadFirst') ? ['frame'] : [];
    return {
      needed: ['load', 'sck', ...data, ...scan, ...(commandNames.includes('polarity') ? ['df' as const] : [])],
      optional: ['power'],
    };
  }
  const [clocking, reading] = (
    { spi: [['sck', 'mosi'], []], '8080': [['wr'], ['rd']], '6800': [['e'], ['rw']] } as const
  )[kind];
  const others: Role[] = lacksReset ? ['power'] : info.cascade ? ['reset'] : ['cs', 'reset'];
  return {
    needed: ['dc', ...clocking, ...data, ...(info.cascade ? (['cs', 'slaveCs'] as const) : [])],
    optional: [...reading, ...others],
  };
}

export function isWriteOnly(kind: BusKind): boolean {
  return kind === 'spi' || kind === 'i2c' || kind === 'shift';
}

/** The level at which a line does nothing. */
export function restingLevel(role: Role): Level {
  return ['reset', 'cs', 'slaveCs', 'wr', 'rd'].includes(role) ? 1 : 0;
}
