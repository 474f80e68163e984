// Reads the avr-gcc options that another build system would pass.
import path from 'node:path';
import type { Recipe } from '../recipes/build-context';
import { evaluateClock } from '../sources/source-text';

export interface CompilerOptions {
  readonly mcu?: string;
  readonly clockHz?: number;
  readonly recipe: Recipe<'sources'>;
}

/** Only options that change what the code means are taken over. Others could make gcc run a stranger's program. */
const CHANGES_MEANING =
  /^(-std=[\w+]+|-f(no-)?((un)?signed-(char|bitfields)|pack-struct|short-enums|gnu89-inline|permissive|strict-aliasing|wrapv)|-ffixed-r?\d+|-mint8|-nostartfiles|-l(printf|scanf)_(flt|min)|-Wl,-u,\w+|-Wl,--section-start=[\w.=]+)$/;

/** Splits at spaces and removes quotes, as a shell would. */
export function splitWords(text: string): string[] {
  const words = text.match(/(?:\\.|"[^"]*"?|'[^']*'?|[^\s\\"'])+/g) ?? [];
  return words.map((word) =>
    word.replace(/\\(["' \\])|"([^"]*)"?|'([^']*)'?/g, (_, escaped?: string, double?: string, single?: string) => {
      return escaped ?? double ?? single ?? '';
    }),
  );
}

/** `base` is the folder from which the options' paths count, relative to the project's. */
export function readCompilerOptions(words: readonly string[], base: string = '.'): CompilerOptions {
  const valuesOf = (option: string): string[] => [
    ...new Set(
      words.flatMap((word, at) => (word.startsWith(option) && (word.slice(option.length) || words[at + 1])) || []),
    ),
  ];
  const defines = valuesOf('-D').filter((define) => /^\w+(=|$)/.test(define));
  const clock = defines.findLast((define) => define.startsWith('F_CPU='));
  const includes = valuesOf('-I')
    .map((folder) => folder.replaceAll('\\', '/'))
    .filter((folder) => !/^([a-z]:)?\/|\$/i.test(folder))
    .map((folder) => path.posix.join(base, folder));
  return {
    mcu: words.findLast((word) => /^-mmcu=\w+$/.test(word))?.slice('-mmcu='.length),
    clockHz: clock === undefined ? undefined : evaluateClock(clock.slice('F_CPU='.length)),
    recipe: {
      kind: 'sources',
      includes,
      defines: defines.filter((define) => !/^F_CPU(=|$)/.test(define)),
      flags: [...new Set(words.filter((word) => CHANGES_MEANING.test(word)))],
    },
  };
}
