import path from 'node:path';
import type { DebugInfo } from '../debug-info/debug-info';
import { UserError } from '../project/problem';
import type { Project } from '../project/project';
import type { Firmware } from '../simulator/firmware';
import { relativePath } from '../toolchain/sources/folder-files';
import { SourceFolder } from '../toolchain/sources/source-folder';
import type { SourceFiles } from './loaded-project';

/** The `#define F_CPU` that the compiler saw in the user's sources. Of several, one that differs from the project's clock. */
export function findDeclaredClock(
  project: Project,
  debugInfo: DebugInfo,
  sources: SourceFiles,
): Firmware['declaredClock'] {
  const units = debugInfo.units.flatMap((unit) => {
    const local = sources.isUserCode(unit) ? sources.localPath(unit) : undefined;
    return local === undefined ? [] : [{ unit, local }];
  });
  if (units.length === 0) return undefined;
  try {
    const folder = new SourceFolder(project.folder);
    const clocks = units.flatMap(({ unit, local }) =>
      folder.withIncluded(relativePath(project.folder, local)).flatMap((file) =>
        folder
          .source(file)
          // Under `#ifndef F_CPU` it counts only when the macros that the compiler recorded show it, as the last word.
          .clocks.filter(
            (clock) => !clock.isConditional || debugInfo.macros(unit).get('F_CPU')?.body === clock.spelling,
          )
          .map(({ hz, line }) => ({ hz, source: { file: path.resolve(project.folder, file), line } })),
      ),
    );
    return clocks.find(({ hz }) => hz !== project.clockHz) ?? clocks.at(0);
  } catch (error) {
    // Sources that cannot be read do not keep a ready ELF from running.
    if (error instanceof UserError) return undefined;
    throw error;
  }
}
