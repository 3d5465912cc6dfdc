import type { Fields, FieldValue } from '../../bus/command';
import type { CommandDecoder } from '../../bus/operations';
import type { Dialect } from './members';
import { entriesOf, fieldMask, type CommandName, type TableEntry } from './table';

export interface Decoded {
  /** Whether the byte was the parameter of the command before. */
  readonly continues: boolean;
  /** Absent for an opcode that the chip does not have. */
  readonly entry?: TableEntry;
  /** Both absent while the parameter is still to come. */
  readonly name?: CommandName;
  readonly fields?: Fields;
}

/** What a field reads as when its code is reserved. */
export const RESERVED = 'reserved';

function fieldsOf(entry: TableEntry, bytes: readonly number[]): Fields {
  const fields: Record<string, FieldValue> = {};
  for (const { name, byte, shift, bits, values } of entry.fields) {
    const code = (bytes[byte] >> shift) & (2 ** bits - 1);
    fields[name] = values ? (values[code] ?? RESERVED) : code;
  }
  return fields;
}

const opcodeMaps = new Map<Dialect, readonly Decoded[]>();

/** What each byte means at the start of a command. */
export function opcodesOf(dialect: Dialect): readonly Decoded[] {
  let opcodes = opcodeMaps.get(dialect);
  if (!opcodes) {
    const entries = entriesOf(dialect);
    opcodes = Array.from({ length: 256 }, (_, byte): Decoded => {
      const entry = entries.find((each) => (byte & ~fieldMask(each, 0) & ~(each.ignored ?? 0)) === each.opcode);
      if (!entry || (entry.parameter !== undefined && !entry.optional)) return { continues: false, entry };
      return { continues: false, entry, name: entry.name, fields: fieldsOf(entry, [byte]) };
    });
    opcodeMaps.set(dialect, opcodes);
  }
  return opcodes;
}

export class Decoder implements CommandDecoder {
  private readonly opcodes: readonly Decoded[];
  private open?: TableEntry;

  constructor(dialect: Dialect) {
    this.opcodes = opcodesOf(dialect);
  }

  /** The command whose parameter is owed. */
  get waiting(): TableEntry | undefined {
    return this.open?.optional ? undefined : this.open;
  }

  push(byte: number): Decoded {
    const entry = this.open;
    this.open = undefined;
    if (entry && (!entry.optional || byte === entry.parameter)) {
      return { continues: true, entry, name: entry.name, fields: fieldsOf(entry, [entry.opcode, byte]) };
    }
    const decoded = this.opcodes[byte];
    if (decoded.entry?.parameter !== undefined) this.open = decoded.entry;
    return decoded;
  }

  interrupt(): void {
    this.open = undefined;
  }
}
