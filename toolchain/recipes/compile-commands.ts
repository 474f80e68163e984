import path from 'node:path';
import { outputPath, writeIfChanged } from '../output-folder';
import type { Compiler } from './compiler';

export interface CompileCommand {
  readonly source: string;
  readonly args: readonly string[];
}

/** Writes `.scanline/compile_commands.json`, from which clangd and the C/C++ extension learn includes and defines. */
export function writeCompileCommands(folder: string, compiler: Compiler, commands: readonly CompileCommand[]): void {
  // clangd does not ask a compiler for its folders unless it is told that it may.
  const systemIncludes = compiler.systemIncludes.flatMap((each) => ['-isystem', each]);
  const entries = commands.map(({ source, args }) => ({
    directory: folder,
    file: path.resolve(folder, source),
    arguments: [compiler.path, ...systemIncludes, ...args],
  }));
  writeIfChanged(outputPath(folder, 'compile_commands.json'), `${JSON.stringify(entries, undefined, 2)}\n`);
}
