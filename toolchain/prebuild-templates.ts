import { mkdir, mkdtemp, readdir, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { readProject } from '../project/read-project';
import { buildProject } from './build';
import { writeIfChanged } from './output-folder';
import { prebuiltFolder } from './package-files';
import { prebuiltPath } from './prebuilt';
import { createProject, listTemplates } from './templates';

/** Fills dist/prebuilt with an ELF for each template, or for the named ones. It needs the templates' compilers. */
export async function prebuildTemplates(only?: readonly string[]): Promise<void> {
  const names = only ?? (await listTemplates()).map((template) => template.name);
  await mkdir(prebuiltFolder, { recursive: true });
  const current = await Promise.all(names.map(prebuild));
  if (only !== undefined) return;
  const present = (await readdir(prebuiltFolder)).map((name) => path.join(prebuiltFolder, name));
  const stale = present.filter((file) => file.endsWith('.elf') && !current.includes(file));
  await Promise.all(stale.map((file) => rm(file, { force: true })));
}

async function prebuild(name: string): Promise<string> {
  const scratch = await mkdtemp(path.join(tmpdir(), 'scanline-'));
  try {
    const project = readProject((await createProject(name, scratch)).folder);
    const { elf } = await buildProject(project, { isPortable: true });
    const target = prebuiltPath(project);
    if (elf !== undefined) writeIfChanged(target, await readFile(elf));
    return target;
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}
