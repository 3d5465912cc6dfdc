/** The bus of segment drivers: a clock, data lines and LOAD, and from some hosts FRAME and a polarity signal. */
import type { Level, Role } from './roles';

/** A data word is one clock. A command word is one of these, with a level added to the last. They are not opcodes. */
export const SIGNALS = { load: 0, loadFirst: 1, polarity: 2 };

/** The edges on which the chips take data, and latch it. */
export interface Edges {
  readonly clockEdge: 'rising' | 'falling';
  readonly loadEdge: 'rising' | 'falling';
}

/** The cycle that a change of one pin makes, if any. */
export function shiftCycle(
  { clockEdge = 'rising', loadEdge = 'rising' }: Partial<Edges>,
  role: Role,
  levels: Partial<Record<Role, Level>>,
  dataLines: number,
): [kind: 'command' | 'data', word: number] | undefined {
  const edge = levels[role] ? 'rising' : 'falling';
  if (role === 'sck' && edge === clockEdge) return ['data', dataLines];
  if (role === 'load' && edge === loadEdge) return ['command', levels.frame ? SIGNALS.loadFirst : SIGNALS.load];
  return role === 'df' ? ['command', SIGNALS.polarity + (levels.df ?? 0)] : undefined;
}
