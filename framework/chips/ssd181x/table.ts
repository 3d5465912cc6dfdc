/** The command table. The encoder, the decoder, the matchers' vocabulary and the reference page all come from it. */
import { hex } from '../../base/words';
import type { FieldValue } from '../../bus/command';
import type { Dialect } from './members';

interface Field {
  readonly name: string;
  /** 0 for the opcode, 1 for the parameter. */
  readonly byte: 0 | 1;
  readonly shift: number;
  readonly bits: number;
  /** The meaning of each code, where it is not the number itself. A gap is reserved. */
  readonly values?: readonly (FieldValue | undefined)[];
  readonly max?: number;
}

export interface Entry {
  readonly name: string;
  readonly opcode: number;
  /** Bits of the opcode that the chip ignores. */
  readonly ignored?: number;
  /** The parameter's fixed bits. Present exactly when there is a parameter. */
  readonly parameter?: number;
  /** The parameter may be left out: only a following byte equal to its fixed bits is taken. */
  readonly optional?: boolean;
  readonly fields: readonly Field[];
  /** Absent when every member has the command. */
  readonly dialects?: readonly Dialect[];
  readonly summary: string;
}

const SOLOMON: readonly Dialect[] = ['rev3.1', 'rev1.5'];
const SITRONIX: readonly Dialect[] = ['st7565r'];
const PHASES = [3, 5, 7, 16];
const u = undefined;

const inOpcode = (name: string, bits: number, max?: number): Field => ({ name, byte: 0, shift: 0, bits, max });
const flag = (name: string, shift = 0): Field => ({ name, byte: 0, shift, bits: 1, values: [false, true] });
const inParameter = (name: string, shift: number, bits: number, values?: Field['values']): Field => {
  return { name, byte: 1, shift, bits, values };
};

// prettier-ignore
export const TABLE = [
  { name: 'columnLow', opcode: 0x00, fields: [inOpcode('nibble', 4)], summary: 'Low nibble of the column address' },
  { name: 'columnHigh', opcode: 0x10, fields: [inOpcode('nibble', 4, 8)], summary: 'High nibble of the column address' },
  { name: 'resistorRatio', opcode: 0x20, fields: [inOpcode('ratio', 3)], summary: "The regulator's gain" },
  { name: 'powerControl', opcode: 0x28, fields: [flag('booster', 2), flag('regulator', 1), flag('buffer', 0)],
    summary: 'Switches the three supply circuits' },
  { name: 'startLine', opcode: 0x40, fields: [inOpcode('line', 6)], summary: 'The RAM row that is scanned first' },
  { name: 'contrast', opcode: 0x81, parameter: 0, fields: [inParameter('level', 0, 6)], summary: 'Fine drive voltage' },
  { name: 'segmentRemap', opcode: 0xa0, fields: [flag('on')], summary: 'Column 131 drives SEG0' },
  { name: 'alternateBias', opcode: 0xa2, fields: [flag('on')], summary: 'The second bias of the pair' },
  { name: 'entireOn', opcode: 0xa4, fields: [flag('on')], summary: 'Every pixel on; with the display off, power save' },
  { name: 'reverse', opcode: 0xa6, fields: [flag('on')], summary: 'Inverts the dots' },
  { name: 'multiplex', opcode: 0xa8, parameter: 0, dialects: SOLOMON,
    fields: [inParameter('rows', 0, 6, Array.from({ length: 64 }, (_, code) => code + 1))],
    summary: 'Rows scanned, besides the icon line' },
  { name: 'analogControl', opcode: 0xa9, parameter: 0, dialects: SOLOMON,
    fields: [inParameter('oscillator', 5, 3), inParameter('tc', 2, 3, [0, u, 2, u, 4, u, u, 7]),
      inParameter('biasSet', 0, 2, [0, 1, 2])],
    summary: 'Oscillator, temperature coefficient and bias pair' },
  { name: 'quarterBias', opcode: 0xaa, dialects: SOLOMON, fields: [flag('on')], summary: 'Fixes the bias at 1/4' },
  { name: 'indicatorOff', opcode: 0xac, dialects: SOLOMON, fields: [], summary: 'Static indicator off' },
  { name: 'indicator', opcode: 0xad, parameter: 0, dialects: SOLOMON,
    fields: [inParameter('mode', 0, 2, ['off', 'slow-blink', 'fast-blink', 'on'])], summary: 'Static indicator mode' },
  { name: 'sleepMode', opcode: 0xac, parameter: 0, optional: true, dialects: SITRONIX, fields: [],
    summary: 'Sleep mode set; leaves the picture alone' },
  { name: 'normalMode', opcode: 0xad, parameter: 0, dialects: SITRONIX, fields: [], summary: 'Normal mode set' },
  { name: 'displayOff', opcode: 0xae, fields: [], summary: 'Display off' },
  { name: 'displayOn', opcode: 0xaf, fields: [], summary: 'Display on' },
  { name: 'page', opcode: 0xb0, fields: [inOpcode('page', 4, 8)], summary: 'Page address' },
  { name: 'comRemap', opcode: 0xc0, ignored: 0x07, fields: [flag('on', 3)], summary: 'Scans the rows in reverse' },
  { name: 'framePhases', opcode: 0xd2, parameter: 0x02, dialects: ['rev1.5'], fields: [inParameter('phases', 5, 2, PHASES)],
    summary: "Phases of the indicator's drive" },
  { name: 'displayOffset', opcode: 0xd3, parameter: 0, dialects: SOLOMON,
    fields: [inParameter('rows', 0, 6, Array.from({ length: 64 }, (_, code) => (code < 32 ? code : code - 64)))],
    summary: 'Moves a reduced scan towards row 0, or away when negative' },
  { name: 'framePhases', opcode: 0xd4, parameter: 0, dialects: ['rev3.1'], fields: [inParameter('phases', 4, 2, PHASES)],
    summary: "Phases of the indicator's drive" },
  { name: 'readModifyWrite', opcode: 0xe0, fields: [], summary: 'Saves the column; reads stop advancing it' },
  { name: 'softwareReset', opcode: 0xe2, fields: [], summary: 'Resets some of the registers' },
  { name: 'nop', opcode: 0xe3, fields: [], summary: 'No operation' },
  { name: 'endReadModifyWrite', opcode: 0xee, fields: [], summary: 'Restores the saved column' },
  { name: 'boosterRatio', opcode: 0xf8, parameter: 0, dialects: SITRONIX, fields: [inParameter('times', 0, 2, [4, 5, u, 6])],
    summary: 'Booster ratio; 4 stands for 2 to 4 times' },
  { name: 'boosterRatio', opcode: 0xf8, parameter: 0, dialects: ['st7567'], fields: [inParameter('times', 0, 1, [4, 5])],
    summary: 'Booster ratio' },
] as const satisfies readonly Entry[];

export type CommandName = (typeof TABLE)[number]['name'];
export type TableEntry = Entry & { readonly name: CommandName };

export function entriesOf(dialect?: Dialect): readonly TableEntry[] {
  const all: readonly TableEntry[] = TABLE;
  return all.filter(({ dialects }) => !dialect || !dialects || dialects.includes(dialect));
}

/** The bits of the opcode or of the parameter that fields take. */
export function fieldMask(entry: Entry, byte: 0 | 1): number {
  return entry.fields.reduce(
    (mask, field) => mask | (field.byte === byte ? (2 ** field.bits - 1) << field.shift : 0),
    0,
  );
}

/** The values that a field may be given, by code. */
export function valuesOf(field: Field): readonly (FieldValue | undefined)[] {
  return field.values ?? Array.from({ length: (field.max ?? 2 ** field.bits - 1) + 1 }, (_, code) => code);
}

/** "0 to 63", or "3, 5, 7, 16". */
export function describeField(field: Field): string {
  const values = valuesOf(field).filter((value) => value !== undefined);
  if (values.length <= 4) return values.map((value) => (typeof value === 'string' ? `'${value}'` : value)).join(', ');
  return `${Math.min(...values.map(Number))} to ${Math.max(...values.map(Number))}`;
}

export function commandTable(): string[][] {
  const rows = entriesOf().map((entry) => {
    const { opcode, parameter, name, fields, dialects, summary } = entry;
    const span = fieldMask(entry, 0) | (entry.ignored ?? 0);
    const bytes = hex(opcode) + (span ? `-${hex(opcode | span)}` : '') + (parameter === undefined ? '' : ' + 1');
    const values = fields.map((field) => `${field.name}: ${describeField(field)}`).join('; ');
    return [bytes, `\`${name}\``, values, dialects?.join(', ') ?? 'all', summary];
  });
  return [['Bytes', 'Name', 'Values', 'Chips', 'Meaning'], ...rows];
}
