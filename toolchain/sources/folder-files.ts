import { readdirSync, statSync, type Dirent } from 'node:fs';
import path from 'node:path';
import { UserError } from '../../project/problem';
import { PROJECT_FILE_NAME } from '../../project/read-project';

export type Language = 'c' | 'c++' | 'assembler-with-cpp';

export const MAX_FOLDER_ENTRIES = 20_000;

const languages: Readonly<Record<string, Language>> = {
  '.c': 'c',
  '.cpp': 'c++',
  '.cc': 'c++',
  '.cxx': 'c++',
  '.s': 'assembler-with-cpp',
  '.sx': 'assembler-with-cpp',
};

/** By avr-gcc's name for it. `MAIN.C` is C, as it was on the system that named it so. */
export function languageOf(file: string): Language | undefined {
  return languages[path.extname(file).toLowerCase()];
}

export function isHeader(file: string): boolean {
  return /\.(h|hh|hpp|hxx|inc|inl|ipp|tpp|def|xbm)$/i.test(file);
}

export function isSketchFile(file: string): boolean {
  return /\.(ino|pde)$/i.test(file);
}

export function isCode(file: string): boolean {
  return languageOf(file) !== undefined || isHeader(file) || isSketchFile(file);
}

/**
 * The files below a folder, sorted, as relative paths with `/`. Left out: hidden names, node_modules, linked folders,
 * CMake's build folders, and folders that are Scanline projects of their own.
 */
export function listFiles(root: string): string[] {
  const files: string[] = [];
  const pending = [''];
  let seen = 0;
  for (let folder = pending.pop(); folder !== undefined; folder = pending.pop()) {
    const entries = entriesOf(path.join(root, folder));
    if (folder !== '' && entries.some(({ name }) => marksForeignFolder(name))) continue;
    seen += entries.length;
    if (seen > MAX_FOLDER_ENTRIES) {
      const message = `${root} holds more than ${MAX_FOLDER_ENTRIES} files. Open the folder of one firmware project.`;
      throw new UserError('invalid', message);
    }
    for (const entry of entries) {
      if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
      const file = folder + entry.name;
      if (entry.isDirectory()) pending.push(`${file}/`);
      else if (entry.isFile() || isFile(path.join(root, file))) files.push(file);
    }
  }
  return files.sort();
}

/** Follows links. */
export function isFile(file: string): boolean {
  try {
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

/** The path from a folder to a file, with `/`. */
export function relativePath(folder: string, file: string): string {
  return path.relative(folder, path.resolve(folder, file)).split(path.sep).join('/');
}

function marksForeignFolder(name: string): boolean {
  return name.toLowerCase() === PROJECT_FILE_NAME || name === 'CMakeCache.txt';
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
