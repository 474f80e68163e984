import { formatProblem } from '../../project/problem';
import type { ScenarioResult } from '../../protocol/scenario-results';

/** Each as `file:line:column: message`, with its pictures below. Paths are shortened when they lie in `folder`. */
export function describeFailures(
  { file, failures }: Pick<ScenarioResult, 'file' | 'failures'>,
  folder: string,
): string {
  return failures
    .map(({ line, column, message, detail }) => {
      const heading = formatProblem({ severity: 'error', file, line, column, message }, folder);
      return detail === undefined ? heading : `${heading}\n${detail.replace(/^/gm, '  ')}`;
    })
    .join('\n\n');
}
