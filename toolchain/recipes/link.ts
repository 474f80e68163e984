import { rmSync } from 'node:fs';
import path from 'node:path';
import * as z from 'zod';
import { OUTPUT_FOLDER } from '../output-folder';
import { isFile } from '../sources/folder-files';
import { runTool } from '../tools/run-tool';
import type { BuildContext } from './build-context';
import { DEBUG_FLAGS } from './compile-flags';
import type { Compiler } from './compiler';
import { OUT_OF_MEMORY } from './remedies';
import { runUnlessCurrent } from './step-cache';

const linkedSchema = z.object({
  /** An absolute path. After an overflow of memory it is there all the same, to be measured. */
  file: z.string(),
  succeeded: z.boolean(),
  lines: z.array(z.string()).readonly(),
});

export type Linked = z.infer<typeof linkedSchema>;

/** `variant` keeps apart the results of a build and of its retries. */
export function link(
  { project, log, signal }: BuildContext,
  compiler: Compiler,
  objects: readonly string[],
  userFlags: readonly string[],
  variant: number,
): Promise<Linked> {
  const absolute = (file: string): string => path.resolve(project.folder, file);
  const output = `${OUTPUT_FOLDER}/objects/linked-${variant}.elf`;
  const file = absolute(output);
  const ownFlags = [`-mmcu=${project.chip.name}`, ...DEBUG_FLAGS, '-Wl,--gc-sections'];
  const args = [...ownFlags, '-o', output, ...objects, ...userFlags, '-lm'];
  const options = { cwd: project.folder, signal };
  return runUnlessCurrent({
    recordFile: `${file}.json`,
    key: [project.folder, compiler, args],
    output: file,
    schema: linkedSchema,
    async run() {
      log?.('Linking');
      rmSync(file, { force: true });
      const { succeeded, lines } = await runTool(compiler.path, args, options);
      // The linker does not say by how much a memory overflowed.
      if (lines.some((line) => OUT_OF_MEMORY.test(line))) {
        await runTool(compiler.path, [...args, '-Wl,--noinhibit-exec'], options);
      }
      const inputs = [...objects.map(absolute), ...filesNamedBy(userFlags).map(absolute).filter(isFile)];
      return { result: { file, succeeded, lines }, inputs: succeeded ? inputs : undefined };
    },
  });
}

/** What flags may make the linker read: archives, objects and scripts. */
function filesNamedBy(flags: readonly string[]): string[] {
  const words = flags.flatMap((flag) => flag.split(/[,=]/));
  const valuesOf = (option: string): string[] =>
    words.flatMap((word, index) => (word.startsWith(option) ? [word.slice(2) || (words[index + 1] ?? '')] : []));
  const archives = valuesOf('-L').flatMap((folder) => valuesOf('-l').map((name) => `${folder}/lib${name}.a`));
  return [...words, ...valuesOf('-T'), ...archives];
}
