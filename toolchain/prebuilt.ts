// An unedited template needs no compiler: its ELF was built with the package, and is found by what went into it.
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Project } from '../project/project';
import { readTextFile } from '../project/text-file';
import { prebuiltFolder } from './package-files';
import type { BuildContext, Made } from './recipes/build-context';
import { isCode, listFiles } from './sources/folder-files';
import { MissingToolError } from './tools/find-tool';

/** It depends on the text of the sources, not on the folder, the line ends or the wiring. */
export function prebuiltPath({ folder, chip, clockHz, build }: Project): string {
  const texts = listFiles(folder)
    .filter(isCode)
    .map((file) => [file, readTextFile(path.join(folder, file)).text]);
  const hash = createHash('sha256').update(JSON.stringify([chip.name, clockHz, build, texts]));
  return path.join(prebuiltFolder, `${hash.digest('hex').slice(0, 24)}.elf`);
}

export async function orPrebuilt({ project }: BuildContext, build: () => Promise<Made>): Promise<Made> {
  try {
    return await build();
  } catch (error) {
    if (!(error instanceof MissingToolError)) throw error;
    const file = prebuiltPath(project);
    if (!existsSync(file)) throw error;
    const message = `This template runs from a ready-made build, which serves until you edit it. ${error.message}`;
    return { file, problems: [{ severity: 'info', message }] };
  }
}
