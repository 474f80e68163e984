/** On any system: the ELF may come from another one. */
export function isAbsoluteRecordedPath(file: string): boolean {
  return /^([\\/]|[a-z]:[\\/])/i.test(file);
}

/** Joins from the last absolute part on, with `/` between folders and no `.` or needless `..`. */
export function recordedPath(...parts: readonly (string | undefined)[]): string {
  const present = parts.filter((part): part is string => Boolean(part));
  const joined = present.slice(Math.max(present.findLastIndex(isAbsoluteRecordedPath), 0)).join('/');
  const root = /^[\\/]{0,2}/.exec(joined)?.[0].replaceAll('\\', '/') ?? '';
  const names: string[] = [];
  for (const name of joined.split(/[\\/]/)) {
    if (name === '..' && names.length > 0 && names.at(-1) !== '..') names.pop();
    else if (name !== '' && name !== '.') names.push(name);
  }
  return root + names.join('/');
}

export function isAssemblyFile(file: string | undefined): boolean {
  return /\.(s|sx|asm)$/i.test(file ?? '');
}
