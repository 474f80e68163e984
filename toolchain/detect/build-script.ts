import path from 'node:path';
import { readTextFile } from '../../project/text-file';
import { evaluateClock } from '../sources/source-text';
import { readCompilerOptions } from './compiler-options';
import type { Detector } from './detection';

const SCRIPT = /^(CMakeLists\.txt|[^/]+\.(cmake|sh|bat|cmd))$/i;
const COMMENT = /^[ \t]*(#|::|rem\b).*/gim;
/** `-mmcu=atmega8`, `MCU=atmega8` or `set(AVR_MCU atmega8)`. */
const CHIP = /mcu\w*[= \t]+"?(at(?:mega|tiny)\w+)/gi;
const CLOCK = /F_CPU[= \t]+"?(\d[\w.]*)/g;

/** A script or a CMake file is neither run nor followed, but it may name one chip and one clock in plain words. */
export const detectBuildScript: Detector = async (folder) => {
  if (folder.compilable().length === 0) return undefined;
  for (const origin of folder.files.filter((file) => SCRIPT.test(file))) {
    const text = readTextFile(path.join(folder.root, origin)).text.replace(COMMENT, '');
    const onlyValue = (pattern: RegExp): string | undefined => {
      const values = [...new Set([...text.matchAll(pattern)].map((match) => match[1].toLowerCase()))];
      return values.length === 1 ? values[0] : undefined;
    };
    const mcu = onlyValue(CHIP);
    if (mcu === undefined) continue;
    return { origin, mcu, clockHz: evaluateClock(onlyValue(CLOCK) ?? ''), build: readCompilerOptions([]).recipe };
  }
  return undefined;
};
