import { judgeSample, worstDecision } from '../../framework/qualification/statistics/acceptance';
import type { AqlSettings } from './aql';
import type { Run } from './digest';
import { groupBy, isJudged, judgedModules, modulesOf } from './groups';
import type { Lot, NamedYield, Yield } from './summary';

/** Of the modules in `runs`, each judged by `attempts`, which may go beyond them. */
export function yieldOf(runs: readonly Run[], attempts = runs): Yield {
  const verdicts = { pass: 0, marginal: 0, fail: 0, unverified: 0, error: 0 };
  for (const { verdict } of runs) verdicts[verdict] += 1;
  const counts = { modules: 0, firstPass: 0, finalPass: 0, unjudged: 0 };
  for (const module of modulesOf(attempts)) {
    const judged = module.filter(isJudged);
    counts[judged.length > 0 ? 'modules' : 'unjudged'] += 1;
    if (judged.length === 0) continue;
    counts.firstPass += Number(judged[0].verdict !== 'fail');
    counts.finalPass += Number(judged[judged.length - 1].verdict !== 'fail');
  }
  return { runs: runs.length, verdicts, ...counts };
}

export function yieldsBy(runs: readonly Run[], nameOf: (run: Run) => string): NamedYield[] {
  return [...groupBy(runs, nameOf)]
    .map(([name, group]) => ({ name, ...yieldOf(group) }))
    .sort((a, b) => a.name.localeCompare(b.name, 'en'));
}

/** A failure that names no defect is major. */
function failedWith(severity: 'major' | 'minor', { verdict, defects }: Run): boolean {
  if (verdict !== 'fail') return false;
  const counting = defects.filter(({ accepted }) => !accepted);
  return counting.length === 0 ? severity === 'major' : counting.some((defect) => defect.severity === severity);
}

/** `runs` is all of the lot's. A module that ever failed counts, so that no lot is accepted by testing it again. */
export function lotOf(name: string, runs: readonly Run[], settings: AqlSettings): Lot {
  const modules = judgedModules(runs);
  const size = settings.sizeOf(name);
  const [major, minor] = (['major', 'minor'] as const).map((severity) => {
    const failures = modules.map((attempts) => attempts.some((run) => failedWith(severity, run)));
    return judgeSample(failures, settings[severity], size);
  });
  const plans = [...new Set(runs.map(({ layout }) => layout.plan))];
  return { name, ...yieldOf(runs), size, plans, decision: worstDecision([major, minor]), major, minor };
}
