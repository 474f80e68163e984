import type { Interview } from '../interview';
import { showCommand } from '../recipes/show-command';

/** Shows a command that a stranger's file defines, with what it is seen to do, and asks whether it may run. */
export async function mayRun(
  interview: Interview,
  command: readonly string[],
  origin: string,
  steps: readonly string[],
): Promise<boolean> {
  const shown = showCommand(command);
  const answer = await interview.answer({
    id: 'command',
    prompt: `Build by running "${shown}"?`,
    detail: [`From reading ${origin}, "${shown}" will run:`, ...steps].join('\n  '),
    unattended: 'sources',
    choices: [
      { value: 'run', label: `Run "${shown}"`, description: 'The same firmware as your own build makes' },
      { value: 'sources', label: 'Let Scanline compile the sources', description: 'Best for stepping and variables' },
    ],
  });
  return answer === 'run';
}
