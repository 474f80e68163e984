// Flags that get a failed build through with no change to its source. Each use is announced.
import path from 'node:path';
import { writeIfChanged } from '../output-folder';

export interface Remedy {
  /** The tool's message that calls for it. */
  readonly symptom: RegExp;
  readonly flags: readonly string[];
  /** Completes "Built with …". */
  readonly note: string;
  /** A file that the compiler is to find. */
  readonly header?: { readonly name: string; readonly text: string };
}

export function remediesCalledFor(output: string, known: readonly Remedy[], applied: readonly Remedy[]): Remedy[] {
  return known.filter((remedy) => !applied.includes(remedy) && remedy.symptom.test(output));
}

/** Writes their headers into `folder`. */
export function flagsOfRemedies(remedies: readonly Remedy[], folder: string): string[] {
  return remedies.flatMap(({ flags, header }) => {
    if (header === undefined) return flags;
    writeIfChanged(path.join(folder, header.name), header.text);
    return [`-I${folder}`, ...flags];
  });
}

function define(name: string, symptom: RegExp, reason: string, ...flags: string[]): Remedy {
  return { symptom, flags: [`-D${name}`, ...flags], note: `-D${name}, since ${reason}` };
}

const PROG_TYPES = ['char', 'uchar', ...[8, 16, 32, 64].flatMap((bits) => [`int${bits}_t`, `uint${bits}_t`])];

/** Each is tried on the one file that failed, or on a whole sketch. */
export const compileRemedies: readonly Remedy[] = [
  define(
    '__AVR_LIBC_DEPRECATED_ENABLE__',
    /attempt to use poisoned/,
    'it uses names that avr-libc has retired, such as SIG_OVERFLOW0',
  ),
  define(
    '__PROG_TYPES_COMPAT__',
    /error: .*\bprog_(char|uchar|void|u?int\d+_t)\b/,
    'it uses types such as prog_char',
    '-Wno-deprecated-declarations',
  ),
  define(
    '__DELAY_BACKWARD_COMPATIBLE__',
    /__builtin_avr_delay_cycles/,
    'it gives _delay_ms or _delay_us a variable; such a delay runs longer than asked',
  ),
  {
    symptom: /must be const in order to be put into read-only section/,
    // A section for each use, since gcc refuses constants and variables in the same one.
    flags: [
      '-DSCANLINE_QUOTE(text)=#text',
      '-DSCANLINE_SECTION(use)=".progmem.use" SCANLINE_QUOTE(use)',
      '-D__ATTR_PROGMEM__=__attribute__((__section__(SCANLINE_SECTION(__COUNTER__))))',
    ],
    note: 'a lenient PROGMEM, since it has PROGMEM data that is not const',
  },
  {
    // gcc quotes the declaration on the next line.
    symptom: /must be const in order to be put into read-only section.*\n.*\bprog_(u?char|u?int\d+_t)\b/,
    flags: ['-include', 'const-prog-types.h'],
    // Through a typedef, since C++ refuses a second const where the code has one already.
    header: {
      name: 'const-prog-types.h',
      text: [
        '#ifndef __ASSEMBLER__\n#include <avr/pgmspace.h>',
        ...PROG_TYPES.map(
          (type) => `typedef const prog_${type} const_prog_${type};\n#define prog_${type} const_prog_${type}`,
        ),
        '#endif\n',
      ].join('\n'),
    },
    note: 'prog_char and its kin as const, since it has such data that is not const',
  },
  {
    // With the user's own -Werror, the brackets read [-Werror=…], and the error stands.
    symptom:
      /error: .*\[-W(implicit-function-declaration|implicit-int|int-conversion|incompatible-pointer-types|return-mismatch|declaration-missing-parameter-type)\]/,
    flags: ['-fpermissive'],
    note: '-fpermissive, since it has C that compilers before gcc 14 only warned of',
  },
];

export const OUT_OF_FLASH = /will not fit in region .text|region .text. overflowed|not within region .text/;
export const OUT_OF_MEMORY = /will not fit in region|region \S+ overflowed|not within region/;

export const optimizeForSize: Remedy = {
  symptom: OUT_OF_FLASH,
  flags: ['-Os'],
  note: '-Os, since it does not fit the flash at -Og; steps may jump about, and some variables cannot be shown',
};

/** For sketches, which have it by default: the remedy is to leave it on. */
export const linkTimeOptimization: Remedy = {
  symptom: new RegExp(`Sketch too big|Not enough memory|${OUT_OF_MEMORY.source}`),
  flags: [],
  note: 'link-time optimisation, since it does not fit without; steps may jump about',
};

export const oldCoreHeader: Remedy = {
  symptom: /WProgram\.h: No such file/,
  flags: [],
  header: { name: 'WProgram.h', text: '#include <Arduino.h>\n' },
  note: 'Arduino.h in place of WProgram.h, which Arduino 1.0 retired',
};

export const oldInlineRules: Remedy = {
  symptom: /undefined reference to|multiple definition of/,
  flags: ['-fgnu89-inline'],
  note: '-fgnu89-inline, since it uses "inline" by the rules of older compilers',
};

export const oldPortMacros: Remedy = {
  symptom: /undefined reference to .(sbi|cbi|inb|outb|inp|outp)'/,
  flags: ['-include', 'compat/deprecated.h'],
  note: '<compat/deprecated.h>, since it uses macros such as sbi and cbi',
};
