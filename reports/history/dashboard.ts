import { join, relative, sep } from 'node:path';
import { renderPage } from '../page';
import { writeFiles } from '../write';
import { renderCsv } from './csv';
import type { Survey } from './summarise';
import type { Summary } from './summary';

/** `linkTo` gives the address of an attempt's folder, which the page gets in place of its path. */
export function renderDashboard(summary: Summary, linkTo: (id: string, folder: string) => string): string {
  const title = `lcdrig history${summary.simulated ? ' (simulated)' : ''}`;
  const lots = summary.lots.map((lot) => ({
    ...lot,
    serials: lot.serials.map((each) => (each.evidence ? { ...each, evidence: linkTo(each.id, each.evidence) } : each)),
  }));
  return renderPage({
    bundle: 'history',
    title,
    withoutScript: `${title}. This page needs JavaScript; history.json and the CSV files hold the same data.`,
    json: { summary: { ...summary, lots } },
  });
}

/** Gives the page's path. */
export function writeDashboard(survey: Survey, folder: string): string {
  const { summary } = survey;
  const page = renderDashboard(summary, (_id, evidence) =>
    ['.', ...relative(folder, evidence).split(sep)].map(encodeURIComponent).join('/'),
  );
  writeFiles(folder, { ...renderCsv(survey), 'history.json': `${JSON.stringify(summary)}\n`, 'index.html': page });
  return join(folder, 'index.html');
}
