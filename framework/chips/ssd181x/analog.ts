/** Drive voltage, bias and frame rate. */
import type { GlassDrive } from '../../glass/drive/waveforms';
import type { Readings } from '../family';
import type { Board } from './board';
import { HIGH_FREQUENCY_SETTING } from './members';
import { afterHardwareReset, powerModeOf, suppliesItself, type Registers } from './registers';

const REGULATORS = {
  'rev3.1': {
    gain: [3.36, 3.84, 4.38, 4.93, 5.5, 5.89, 6.54, 7.1],
    beta: [90.54, 89.95, 89.32, 88.69, 88.04, 87.59, 86.77, 86.01],
  },
  'rev1.5': {
    gain: [3.29, 3.76, 4.29, 4.82, 5.39, 5.76, 6.4, 6.95],
    beta: [92.59, 91.86, 91.12, 90.4, 89.67, 89.18, 88.29, 87.49],
  },
};
const EXTERNAL_BETA = 96.68;
/** Table 11 of revision 3.1. The other datasheets give no figure. */
const OSCILLATOR_PERCENT_PER_DEGREE = -0.5;
/** Table 10: writing at this cycle time takes the typical current from 150 to 300 µA. */
const ACCESS = { microamps: 150, cycleNs: 300 };

/** By temperature coefficient setting. */
const REFERENCES: Record<number, { vbe: number; r: number; percentPerDegree: number }> = {
  0: { vbe: 0.025, r: 0.72, percentPerDegree: -0.01 },
  2: { vbe: 0.523, r: 0.423, percentPerDegree: -0.1 },
  4: { vbe: 0.52, r: 0.272, percentPerDegree: -0.18 },
  7: { vbe: 0.517, r: 0.121, percentPerDegree: -0.25 },
};

export const UNITS = {
  driveVolts: 'V',
  vl2Volts: 'V',
  vl3Volts: 'V',
  vl4Volts: 'V',
  vl5Volts: 'V',
  oscillatorKHz: 'kHz',
  frameHz: 'Hz',
  supplyMicroamps: 'µA',
  accessMicroamps: 'µA',
};

type Setting = Pick<Registers, 'resistorRatio' | 'contrast' | 'tc'>;

/** What the regulator aims for, as a magnitude. */
export function regulatorVolts(board: Board, { resistorRatio, contrast, tc }: Setting): number {
  const { member, resistors, vdd, temperatureC } = board;
  const externalGain = resistors && 1 + resistors.r2 / resistors.r1;
  const drift = (percentPerDegree: number): number => 1 + (percentPerDegree * (temperatureC - 25)) / 100;
  if (member.dialect === 'st7565r' || member.dialect === 'st7567') {
    return (externalGain ?? 3 + 0.5 * resistorRatio) * ((99 + contrast) / 162) * 2.1 * drift(-0.05);
  }
  const { gain, beta } = REGULATORS[member.dialect];
  const { vbe, r, percentPerDegree } = REFERENCES[tc];
  const reference = ((vbe + r * vdd) / (1 + r)) * drift(percentPerDegree);
  return (
    (externalGain ?? gain[resistorRatio]) *
    (1 + contrast / (resistors ? EXTERNAL_BETA : beta[resistorRatio])) *
    reference
  );
}

/** The most that the booster can give the regulator. */
export function boosterVolts(board: Board, boosterRatio: number): number {
  return Math.min(board.booster ?? Infinity, boosterRatio) * board.vdd;
}

export function ratedVolts(board: Board): number {
  return board.member.isSitronix ? 13.5 : 12;
}

/** The most that may be asked of the regulator. By default the booster is used to the full. */
export function mostVolts(board: Board, boosterRatio: number = board.booster ?? 4): number {
  return Math.min(ratedVolts(board), board.externalSupply ? Infinity : boosterVolts(board, boosterRatio));
}

export function isSupplied(board: Board, registers: Registers): boolean {
  return board.externalSupply || suppliesItself(registers);
}

/** Undefined when the board supplies the voltage itself, so that the registers do not tell. */
export function driveVolts(board: Board, registers: Registers): number | undefined {
  if (board.externalSupply && !registers.regulator) return undefined;
  if (!isSupplied(board, registers) || powerModeOf(registers) !== 'normal') return 0;
  const limit = registers.booster ? boosterVolts(board, registers.boosterRatio) : Infinity;
  return Math.min(regulatorVolts(board, registers), limit);
}

export function biasOf({ member }: Board, { quarterBias, biasSet, alternateBias }: Registers): number {
  return quarterBias ? 4 : (member.biasSets[biasSet]?.[Number(alternateBias)] ?? NaN);
}

/** Two settings are published. The others are put on the line through them. */
function oscillatorKHz(board: Board, setting: number): number {
  if (board.externalClockKHz) return board.externalClockKHz;
  const { atReset, kHz, highKHz } = board.member.oscillator;
  const typical = kHz + ((highKHz - kHz) * (setting - atReset)) / (HIGH_FREQUENCY_SETTING - atReset);
  const percent = board.member.dialect === 'rev3.1' ? OSCILLATOR_PERCENT_PER_DEGREE * (board.temperatureC - 25) : 0;
  return ((typical * (board.oscillatorKHz ?? kHz)) / kHz) * (1 + percent / 100);
}

export function frameHz(board: Board, { oscillator, multiplex }: Registers): number {
  const divider = board.externalClockKHz ? board.member.externalDivider : board.member.frameDivider;
  return (1000 * oscillatorKHz(board, oscillator)) / (divider * (multiplex + 1));
}

/** The icon line takes its turn whether the glass has one or not. The chip makes its own polarity, so that is balanced. */
export function glassDriveOf(board: Board, registers: Registers): GlassDrive {
  return {
    commons: registers.multiplex + 1,
    bias: biasOf(board, registers),
    type: 'B',
    volts: driveVolts(board, registers),
    frameHz: frameHz(board, registers),
    positiveShare: 0.5,
  };
}

/** Typical, with no glass attached: SSD181X Table 10, and ST7565R Tables 20 to 22. A slave makes no voltages. */
function typicalMicroamps({ member, cascade }: Board, registers: Registers): number {
  const table = member.isSitronix
    ? { own: 90, outside: 16, standby: 0.1, sleep: 0.1 }
    : { own: 150, outside: 60, standby: 3.5, sleep: 0.2 };
  const mode = powerModeOf(registers);
  const slave = table[mode === 'normal' ? 'outside' : mode];
  return (mode === 'normal' && registers.booster ? table.own : slave) + (cascade ? slave : 0);
}

/** While every chip is written as fast as the bus allows. What the writing adds goes with its rate, as in any CMOS logic. */
function accessMicroamps(board: Board, registers: Registers): number | undefined {
  if (board.member.isSitronix) return undefined;
  const added = (ACCESS.microamps * ACCESS.cycleNs) / board.timing.cycleNs;
  return typicalMicroamps(board, registers) + (board.cascade ? 2 : 1) * added;
}

export function readingsOf(board: Board, registers: Registers): Readings {
  const volts = driveVolts(board, registers);
  const bias = biasOf(board, registers);
  const level = (steps: number): number | undefined => (volts === undefined ? undefined : (volts * steps) / bias);
  const mode = powerModeOf(registers);
  const readings: Record<keyof typeof UNITS, number | undefined> = {
    driveVolts: volts,
    vl2Volts: level(1),
    vl3Volts: level(2),
    vl4Volts: level(bias - 2),
    vl5Volts: level(bias - 1),
    oscillatorKHz: mode === 'sleep' ? 0 : oscillatorKHz(board, registers.oscillator),
    frameHz: mode === 'normal' ? frameHz(board, registers) : 0,
    supplyMicroamps: typicalMicroamps(board, registers),
    accessMicroamps: accessMicroamps(board, registers),
  };
  return readings;
}

export interface ContrastSolution {
  readonly resistorRatio: number;
  readonly contrast: number;
  /** What they give, by the datasheet's formula. */
  readonly volts: number;
}

/** No setting within this share of the wanted voltage means that it is out of reach. A step is below 1.2 %. */
const REACH = 0.01;

/**
 * Every ratio that reaches the voltage does so within half a step, so the one is taken that leaves the contrast
 * nearest the middle of its range: that leaves room to trim. Undefined when the voltage is out of reach.
 */
export function solveContrast(
  board: Board,
  wanted: number,
  { tc, boosterRatio }: { tc: number; boosterRatio?: number },
): ContrastSolution | undefined {
  const limit = mostVolts(board, boosterRatio);
  const error = ({ volts }: ContrastSolution): number => Math.abs(volts - wanted);
  const ratios = board.resistors ? [4] : [0, 1, 2, 3, 4, 5, 6, 7];
  return ratios
    .flatMap((resistorRatio) =>
      Array.from({ length: 64 }, (_, contrast) => {
        return { resistorRatio, contrast, volts: regulatorVolts(board, { resistorRatio, contrast, tc }) };
      })
        .filter((solution) => solution.volts <= limit && error(solution) <= wanted * REACH)
        .sort((a, b) => error(a) - error(b))
        .slice(0, 1),
    )
    .sort((a, b) => Math.abs(a.contrast - 32) - Math.abs(b.contrast - 32))[0];
}

export function solveOrThrow(board: Board, wanted: number, tc = 0): ContrastSolution {
  const solution = solveContrast(board, wanted, { tc });
  if (solution) return solution;
  const least = regulatorVolts(board, { resistorRatio: 0, contrast: 0, tc });
  const most = Math.min(regulatorVolts(board, { resistorRatio: 7, contrast: 63, tc }), mostVolts(board));
  const reach = `${least.toFixed(2)} to ${most.toFixed(2)} V`;
  throw new RangeError(`${wanted} V is out of reach: this ${board.member.label} gives ${reach} at VDD ${board.vdd} V`);
}

/** The middle of the glass's range; else the chip's own setting, if the board can give that. */
export function usualSetting(board: Board): Pick<Registers, 'resistorRatio' | 'contrast'> {
  const range = board.glass.driveVolts;
  if (range) return solveOrThrow(board, (range[0] + range[1]) / 2);
  const atReset = afterHardwareReset(board.member);
  return regulatorVolts(board, atReset) <= mostVolts(board) ? atReset : solveOrThrow(board, mostVolts(board) * 0.98);
}

export function nominalVolts(board: Board): number {
  const range = board.glass.driveVolts;
  return range
    ? (range[0] + range[1]) / 2
    : Math.min(regulatorVolts(board, afterHardwareReset(board.member)), mostVolts(board));
}
