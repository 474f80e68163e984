// Code from Windows may name a header in another letter case, or with backslashes. Elsewhere gcc then finds no such
// file, so it is given one of just that name, which includes the real one.
import { rmSync } from 'node:fs';
import path from 'node:path';
import { findFile } from '../../project/text-file';
import { writeIfChanged } from '../output-folder';
import type { SourceFolder } from '../sources/source-folder';
import type { Remedy } from './remedies';

const MISSING_HEADER = /^(.+?):\d+:\d+: fatal error: (.+): No such file or directory/m;
/** The aliases lie this deep in their folder, so that a name that starts with `../` stays inside it. */
const DEPTH = '_/_/_/_';
const LIBRARY_FOLDERS = /^(avr|util|compat)\/|^std\w+\.h$|^(string|math|inttypes)\.h$/;

/** Those of one source file. */
export class HeaderAliases {
  private readonly names = new Set<string>();

  /** `place` is a folder of their own, relative to the project's. It is emptied. */
  constructor(
    private readonly folder: SourceFolder,
    private readonly place: string,
  ) {
    rmSync(path.resolve(folder.root, place), { recursive: true, force: true });
  }

  /** If the compiler has missed a header that is there under another spelling, writes its alias. */
  remedyFor(output: string): Remedy | undefined {
    const [, includer, name] = MISSING_HEADER.exec(output) ?? [];
    if (name === undefined || this.names.has(name)) return undefined;
    const target = this.realHeader(includer, name);
    const alias = path.posix.join(this.place, DEPTH, name);
    if (target === undefined || !alias.startsWith(`${this.place}/`)) return undefined;
    this.names.add(name);
    writeIfChanged(path.resolve(this.folder.root, alias), `#include ${target.include}\n`);
    // gcc passes over a folder to search that is not there.
    writeIfChanged(path.resolve(this.folder.root, this.place, DEPTH, '.keep'), '');
    const note = `${target.shown} for "${name}", as Windows would read that name`;
    return { symptom: MISSING_HEADER, flags: [`-I${this.place}/${DEPTH}`], note };
  }

  private realHeader(includer: string, name: string): { include: string; shown: string } | undefined {
    const { root, files } = this.folder;
    const wanted = name.replaceAll('\\', '/').toLowerCase();
    const [anywhere, ...others] = files.filter((file) => `/${file.toLowerCase()}`.endsWith(`/${wanted}`));
    const file =
      findFile(path.dirname(path.resolve(root, includer)), name) ??
      (anywhere !== undefined && others.length === 0 ? path.resolve(root, anywhere) : undefined);
    if (file === undefined) {
      return wanted !== name && LIBRARY_FOLDERS.test(wanted) ? { include: `<${wanted}>`, shown: wanted } : undefined;
    }
    // A header that is spelled rightly only lies in a folder that is not searched.
    if (file.endsWith(path.normalize(name).replace(/^(\.\.[\\/])+/, ''))) return undefined;
    // The project's folder is searched, and its own path may hold a quote.
    const shown = path.relative(root, file);
    return { include: `"${shown}"`, shown };
  }
}
