/** Works out from a capture's first changes where in the traffic it starts. */
import { firstDataLine } from '../bus/port';
import type { EventKind } from '../bus/trace';
import { PinsToCycles, type Pass } from './pins-to-cycles';

interface Cycle {
  readonly kind: EventKind;
  readonly word: number;
  readonly at: number;
}

export interface Opening {
  readonly isMidStream: boolean;
  /** What is left of a byte that began before the capture did: clocks of SPI, or a nibble. */
  readonly skippedClocks: number;
  readonly skipsNibble: boolean;
  /** Data before the first command goes to an address that is not known. */
  readonly skipsData: boolean;
}

export type Head = readonly (readonly [at: number, levels: number])[];

/** With the chip selected from the start, a byte ends where the select does, or else where D/C first changes. */
function leadingClocks({ wiring: { module, channels } }: Pass, head: Head): number {
  const roles = [...channels.keys()];
  const [sck, cs, slaveCs, dc, reset] = (['sck', 'cs', 'slaveCs', 'dc', 'reset'] as const).map((role) =>
    channels.has(role) ? 1 << roles.indexOf(role) : 0,
  );
  const [[, first]] = head;
  const selects = cs | slaveCs;
  if (module.info.bus.kind !== 'spi' || (selects && (first & selects) === selects)) return 0;
  let [clocks, before] = [0, first];
  let atChange: number | undefined;
  for (const [, levels] of head) {
    if (reset & ~levels) return atChange ?? 0;
    // D/C may change with a byte's first clock or with its last, so either count may be the whole one.
    const counts = [clocks % 8, (clocks += Number((levels & ~before & sck) > 0)) % 8];
    if (levels & ~before & selects) return counts[1];
    if ((levels ^ before) & dc && clocks > 0) atChange ??= Math.min(...counts);
    before = levels;
  }
  return atChange ?? 0;
}

/** Nibbles come in pairs of one kind, and those of a pair come closer together than two bytes do. */
function startsOnLowNibble(cycles: readonly Cycle[]): boolean {
  const run = cycles.findIndex(({ kind }) => kind !== cycles[0].kind);
  if (run >= 0) return run % 2 === 1;
  return cycles.length > 2 && cycles[1].at - cycles[0].at > 1.2 * (cycles[2].at - cycles[1].at);
}

export function findOpening(pass: Pass, head: Head): Opening {
  const { module } = pass.wiring;
  const skippedClocks = leadingClocks(pass, head);
  const cycles: Cycle[] = [];
  const trial = new PinsToCycles(
    { ...pass, skippedClocks },
    { take: (kind, [word], { at }) => void cycles.push({ kind, word, at }), report: () => undefined },
  );
  for (const [at, levels] of head) trial.change(at, levels);
  const hasReset = cycles.some(({ kind }) => kind === 'reset');
  const writes = cycles.filter(({ kind }) => kind === 'command' || kind === 'data');
  const isMidStream = !hasReset && writes.length > 0 && module.setsUp?.(writes) === false;
  const isNarrow = firstDataLine(module.info.bus) > 0;
  const skipsNibble = isMidStream && isNarrow && startsOnLowNibble(cycles);
  return {
    isMidStream,
    skippedClocks,
    skipsNibble,
    skipsData: isMidStream && !module.hasCharacterBus && writes[0].kind === 'data',
  };
}
