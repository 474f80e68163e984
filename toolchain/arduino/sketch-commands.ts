import path from 'node:path';
import { UserError } from '../../project/problem';
import type { BuildContext, Recipe } from '../recipes/build-context';
import { writeCompileCommands } from '../recipes/compile-commands';
import { findCompiler } from '../recipes/compiler';
import { isSketchFile, languageOf } from '../sources/folder-files';
import { ARDUINO_VERSION } from './builders';
import { foldersOf, type SketchPlan } from './stage-sketch';

/** Writes compile_commands.json for the user's own files. The builders know only their copies. */
export async function describeSketchToEditors(
  context: BuildContext,
  { defines }: Recipe<'sketch'>,
  plan: SketchPlan,
  installedIncludes: readonly string[],
): Promise<void> {
  const { chip, clockHz, folder } = context.project;
  const ownIncludes = foldersOf(plan).flatMap(({ original }) => [original, path.join(original, 'src')]);
  const flags = [
    `-mmcu=${chip.name}`,
    '-Os',
    ...[`F_CPU=${Math.round(clockHz)}L`, `ARDUINO=${ARDUINO_VERSION}`, 'ARDUINO_ARCH_AVR', ...defines].map(
      (each) => `-D${each}`,
    ),
    ...[...ownIncludes, ...plan.includes, ...installedIncludes].map((each) => `-I${each}`),
  ];
  const commands = plan.sketch.files.flatMap((file) => {
    const source = path.join(plan.sketch.original, file);
    const language = isSketchFile(file) ? 'c++' : languageOf(file);
    if (language === undefined) return [];
    const dialect = language === 'c++' ? ['-std=gnu++11'] : [];
    const prelude = isSketchFile(file) ? ['-include', 'Arduino.h'] : [];
    return [{ source, args: [...flags, ...dialect, ...prelude, '-c', '-x', language, source] }];
  });
  try {
    writeCompileCommands(folder, await findCompiler(context), commands);
  } catch (error) {
    // The builder has its own compiler, which need not be one that Scanline finds.
    if (!(error instanceof UserError)) throw error;
  }
}
