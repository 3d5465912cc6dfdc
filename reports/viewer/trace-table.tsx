import type { JSX } from 'preact';
import { formatDuration } from '../../framework/duration';
import type { Finding, TraceRow } from '../../framework/results/record';
import { counted } from '../../framework/words';

function holds({ cycle, count }: TraceRow, finding: Finding): boolean {
  return finding.cycle >= cycle && finding.cycle < cycle + count;
}

function showInTrace(rule: string): void {
  document.querySelector(`.trace [data-rule="${CSS.escape(rule)}"]`)?.scrollIntoView({ block: 'center' });
}

export function Findings({ findings }: { findings: readonly Finding[] }): JSX.Element {
  return (
    <section class="card">
      <h3>Datasheet findings</h3>
      {findings.map(({ rule, severity, message, count, line, atNs }) => (
        <div class="finding">
          <button class={`tag ${severity}-finding`} title="Show it in the trace" onClick={() => showInTrace(rule)}>
            {severity}: {rule}
          </button>
          <small>
            {line ? `line ${line}` : `at ${formatDuration(atNs)}`}
            {count > 1 && `, ${count} times`}
          </small>
          <p>{message}</p>
        </div>
      ))}
    </section>
  );
}

export function TraceTable({
  rows,
  findings,
}: {
  rows: readonly TraceRow[];
  findings: readonly Finding[];
}): JSX.Element {
  const hasLines = rows.some(({ line }) => line);
  const cycles = rows.reduce((sum, { count }) => sum + count, 0);
  return (
    <section class="card">
      <h3>
        <span>Bus trace</span>
        <small>{counted(cycles, 'cycle')}</small>
      </h3>
      <div class="trace">
        <table>
          <thead>
            <tr>
              <th>{hasLines ? 'Line' : 'Cycle'}</th>
              <th>Time</th>
              <th>Words</th>
              <th>Meaning</th>
            </tr>
          </thead>
          <tbody>
            {rows.map((row) => {
              const marks = findings.filter((finding) => holds(row, finding));
              return (
                <tr class={`kind-${row.kind} ${marks.length > 0 ? `marked ${marks[0].severity}-finding` : ''}`}>
                  <td>{hasLines ? row.line : row.cycle}</td>
                  <td>{formatDuration(row.atNs)}</td>
                  <td>{row.hex}</td>
                  <td>
                    {row.text}{' '}
                    {marks.map(({ rule, severity, message }) => (
                      <span class={`tag ${severity}-finding`} data-rule={rule} title={message}>
                        {rule}
                      </span>
                    ))}
                  </td>
                </tr>
              );
            })}
          </tbody>
        </table>
      </div>
    </section>
  );
}
