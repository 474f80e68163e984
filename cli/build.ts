import type { Command } from 'commander';
import { shortenPath } from '../project/problem';
import { buildProject } from '../toolchain/build';
import { describeMemoryUse } from '../toolchain/memory-use';
import { printProblems } from './print-problems';
import { addProjectOptions, buildOptionsOf, openFromFlags, type ProjectFlags } from './project-options';

export function addBuildCommand(program: Command, signal: AbortSignal): void {
  const command = program.command('build').description('build the firmware into .scanline/firmware.elf and .hex');
  addProjectOptions(command).action(async (folder: string, flags: ProjectFlags) => {
    const { project } = await openFromFlags(folder, flags, signal);
    const result = await buildProject(project, buildOptionsOf(flags, signal));
    printProblems(result.problems);
    const image = shortenPath(result.elf ?? result.hex, process.cwd());
    console.log(result.upToDate ? `${image} is up to date.` : `Built ${image}.`);
    console.log(`${project.chip.title}: ${describeMemoryUse(result)}`);
  });
}
