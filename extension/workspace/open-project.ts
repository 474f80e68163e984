import { UserError } from '../../project/problem';
import type { OpenedProject, OpenOptions } from '../../toolchain/open-project';
import type { Services } from '../host/services';
import { requireTrust } from '../host/trust';
import { askInEditor } from './questions';

/** Reads a folder's scanline.json, or works the project out and asks the rest. Mistakes go to the Problems view. */
export async function openProjectAsking(
  { problems }: Services,
  folder: string,
  options: Omit<OpenOptions, 'ask'> = {},
): Promise<OpenedProject> {
  requireTrust();
  const { openProject } = await import('../../toolchain/open-project');
  try {
    return await openProject(folder, { ...options, ask: askInEditor });
  } catch (error) {
    if (error instanceof UserError) problems.setForProject(folder, error.problems);
    throw error;
  }
}
