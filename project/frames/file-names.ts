export const FRAMES_FILE_ENDING = '.frames.json';

export function isFramesFile(file: string): boolean {
  return file.toLowerCase().endsWith(FRAMES_FILE_ENDING);
}

/** `walk.frames.json` has its header beside it, as `walk.frames.h`. */
export function headerPathOf(framesFile: string): string {
  return `${framesFile.slice(0, -FRAMES_FILE_ENDING.length)}.frames.h`;
}

/** What the names in a file's header start with, unless the file says otherwise: `walk_left` for `Walk left`. */
export function cNameOf(framesFile: string): string {
  const stem = framesFile.slice(0, -FRAMES_FILE_ENDING.length).split(/[\\/]/).at(-1) ?? '';
  const words =
    stem
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .toLowerCase()
      .match(/[a-z0-9]+/g) ?? [];
  return (/^[a-z]/.test(words[0] ?? '') ? words : ['animation', ...words]).join('_');
}
