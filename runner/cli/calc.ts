import { formatCommand } from '../../framework/bus/command';
import { findModule, parseModule } from '../../framework/chips/modules';
import { InputError, messageOf } from '../../framework/errors';
import { quoted } from '../../framework/input/files';
import { Settings } from '../../framework/input/settings';
import { hexWords } from '../../framework/words';

export interface CalcOptions {
  module: string;
  crystal?: string;
  frameHz?: string;
  pwmHz?: string;
  volts?: string;
  json?: boolean;
}

function numberOf(flag: string, text: string): number {
  if (!(Number(text) > 0) || !Number.isFinite(Number(text)))
    throw new InputError(`${flag} takes a number above 0, not ${quoted(text)}`);
  return Number(text);
}

export function calc({ module: name, json, crystal, ...given }: CalcOptions): void {
  const source = findModule(Settings.of(name, '--module'), '.');
  const settings = source.settings.with({
    ...(source.settings.value as object),
    ...(crystal && { crystalMHz: numberOf('--crystal', crystal) }),
  });
  const module = parseModule({ ...source, settings });
  const wishes = Object.fromEntries(
    Object.entries(given).map(([key, text]) => [key, numberOf(`--${key.replace('Hz', '-hz')}`, text)]),
  );
  let solution: ReturnType<typeof module.calculate>;
  try {
    solution = module.calculate(wishes);
  } catch (error) {
    throw new InputError(messageOf(error));
  }

  const trace = solution.steps.flatMap((step) => {
    if (typeof step === 'string') return [`W ${step}`];
    const { name: command, fields, bytes, parameters = [] } = step;
    return [
      `C ${hexWords(bytes).padEnd(8)}# ${formatCommand(command, fields)}`,
      ...(parameters.length > 0 ? [`D ${hexWords(parameters, 9)}`] : []),
    ];
  });
  const sequence = [`RESET ${module.resetNs / 1000}us`, 'W 1ms', ...trace].join('\n');
  if (json) return console.log(JSON.stringify({ version: 1, ...solution.figures, sequence }));
  for (const [key, value] of Object.entries(solution.figures))
    console.log(`# ${key} ${Number.isInteger(value) ? value : value.toFixed(3)}`);
  console.log(sequence);
}
