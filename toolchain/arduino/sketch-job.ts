import { createHash } from 'node:crypto';
import { existsSync, mkdirSync } from 'node:fs';
import path from 'node:path';
import { writeIfChanged } from '../output-folder';
import type { BuildContext, Recipe } from '../recipes/build-context';
import { DEBUG_FLAGS } from '../recipes/compile-flags';
import { flagsOfRemedies, linkTimeOptimization, type Remedy } from '../recipes/remedies';
import { relativePath } from '../sources/folder-files';
import type { SketchJob } from './builders';
import { foldersOf, STAGED_LIBRARIES, stageSketch, type SketchPlan } from './stage-sketch';

/** Its pins are those of every chip that Scanline simulates, so it serves for all of them. */
const DEFAULT_BOARD = 'arduino:avr:uno';
const ROOMY_MEMORIES = '-Wl,--defsym=__TEXT_REGION_LENGTH__=128K,--defsym=__DATA_REGION_LENGTH__=60K';

/** The builder makes a second copy of the sketch, in its build folder, and compiles that. */
function compiledCopy({ sketch, mainFolder }: SketchPlan): string {
  return `build/sketch${sketch.copy.slice(mainFolder.length)}`;
}

/** Pairs of a copy's folder and the user's. */
export function renaming(plan: SketchPlan, workFolder: string): [string, string][] {
  const folders = [...foldersOf(plan), { ...plan.sketch, copy: compiledCopy(plan) }];
  return folders.map(({ copy, original }) => [path.join(workFolder, copy), original]);
}

/** Copies the sources, and says how the builder is to build them. */
export function prepareJob(
  context: BuildContext,
  recipe: Recipe<'sketch'>,
  plan: SketchPlan,
  workFolder: string,
  remedies: readonly Remedy[],
): SketchJob {
  const { project, isPortable } = context;
  const isSqueezed = remedies.includes(linkTimeOptimization);
  stageSketch(plan, workFolder);
  const inWork = (name: string): string => path.join(workFolder, name);
  const recorded = (folder: string): string => (isPortable ? relativePath(project.folder, folder) || '.' : folder);
  // A header that is reached by two paths would get past its #pragma once.
  const asCompiled = (folder: string): string => {
    const below = path.relative(plan.sketch.original, folder);
    return below.startsWith('..') || path.isAbsolute(below) ? folder : path.join(inWork(compiledCopy(plan)), below);
  };
  const flags = [
    ...DEBUG_FLAGS,
    ...plan.includes.map((folder) => `-I${asCompiled(folder)}`),
    ...recipe.defines.map((define) => `-D${define}`),
    ...flagsOfRemedies(remedies, inWork('remedies')),
    // Link-time optimisation merges the whole sketch into main.
    ...(isSqueezed ? [] : ['-fno-lto']),
    // Debian's core does not compile without it.
    '-DDECIMAL_DIG=__DECIMAL_DIG__',
    // Of two prefixes that both match, gcc takes the later one.
    ...renaming(plan, workFolder)
      .sort(([first], [second]) => first.length - second.length)
      .map(([copy, original]) => `-fdebug-prefix-map=${copy}=${recorded(original)}`),
  ];
  // In a file, flags can hold any character. Its name follows them, so that the builder notices a change.
  const text = flags.map((flag) => flag.replace(/[\s"'\\]/g, '\\$&')).join('\n');
  const flagsHash = createHash('sha256').update(text).digest('hex').slice(0, 8);
  const flagsFile = inWork(`flags-${flagsHash}`);
  writeIfChanged(flagsFile, text);
  for (const folder of ['build', STAGED_LIBRARIES]) mkdirSync(inWork(folder), { recursive: true });

  const stem = inWork(`${plan.mainFolder}/${plan.name}`);
  const extraFlags = ['c', 'cpp', 'S'].map((kind) => [`compiler.${kind}.extra_flags`, `"@${flagsFile}"`] as const);
  return {
    mainFile: existsSync(`${stem}.ino`) ? `${stem}.ino` : `${stem}.pde`,
    fqbn: recipe.fqbn ?? DEFAULT_BOARD,
    buildFolder: inWork('build'),
    librariesFolder: inWork(STAGED_LIBRARIES),
    properties: {
      ...Object.fromEntries(extraFlags),
      // With room to spare the linker lets a sketch through, and our own check can say by how much it is too large.
      'compiler.c.elf.extra_flags': isSqueezed ? `-gdwarf-4 ${ROOMY_MEMORIES}` : '-gdwarf-4',
      // arduino-cli shares a compiled core between all builds that agree in board and in this, whatever their flags.
      'compiler.optimization_flags': `-Os -DSCANLINE_${project.chip.name}_${Math.round(project.clockHz)}_${flagsHash}`,
      'build.f_cpu': `${Math.round(project.clockHz)}L`,
      ...(recipe.fqbn === undefined && { 'build.mcu': project.chip.name }),
    },
  };
}
