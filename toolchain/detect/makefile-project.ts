import path from 'node:path';
import { findChip } from '../../project/chips/catalog';
import { findFile } from '../../project/text-file';
import type { Interview } from '../interview';
import type { Recipe } from '../recipes/build-context';
import { languageOf, relativePath } from '../sources/folder-files';
import type { SourceFolder } from '../sources/source-folder';
import { evaluateClock } from '../sources/source-text';
import { findTool } from '../tools/find-tool';
import { mayRun } from './command-question';
import { readCompilerOptions, splitWords, type CompilerOptions } from './compiler-options';
import type { Detection, Detector } from './detection';
import { goalsOf, stepsFor, type MakeStep } from './make-steps';
import { UNKNOWN } from './make-variables';
import { readMakefile, type Makefile } from './read-makefile';

/** A target that links an ELF. */
interface Program {
  readonly target: string;
  readonly elf: string;
}

const MCU_VARIABLES = ['MCU', 'MMCU', 'DEVICE', 'MCU_TARGET', 'MCU_NAME', 'TARGET_MCU', 'CHIP', 'CPU', 'PART'];
const CLOCK_VARIABLES = ['F_CPU', 'CLOCK', 'FCPU', 'F_OSC', 'CPU_FREQ', 'FREQ', 'CLK', 'HZ'];
const FLAG_VARIABLES = ['CPPFLAGS', 'CFLAGS', 'CXXFLAGS', 'TARGET_ARCH', 'COMPILE'];
const PROGRAMS_A_CHIP =
  /\b(avrdude|uisp|avarice|atprogram|dfu-programmer|bootloadhid|micronucleus|stk500|pymcuprog)\b/i;
const MAKES_A_FLASHING_TARGET = /^make\b.*\b(flash|program|upload|load|burn|install|fuses?)\b/;

export const detectMakefile: Detector = async (folder, interview) => {
  const origin = makefileOf(folder);
  if (origin === undefined) return detectNestedMakefile(folder);
  const makefile = readMakefile(path.join(folder.root, origin), folder.files);
  const program = await chooseProgram(makefile, folder, interview);
  const steps = program === undefined ? [] : stepsFor(makefile, program.target, new Set(folder.files));
  const { mcu, clockHz, recipe } = optionsOf(makefile, steps);
  const sources = sourcesOf(steps, folder);
  if (program === undefined && folder.compilable().length === 0) return undefined;
  const fromSources = { origin, mcu, clockHz, sources, build: { ...recipe, sources } };
  // There is no point in asking to run a build whose chip will be refused.
  if (mcu !== undefined && findChip(mcu) === undefined) return fromSources;
  if (program === undefined) return { ...fromSources, note: `No rule in ${origin} is seen to link an AVR program.` };

  const commands = [...makefile.variables.shellLines, ...steps.flatMap((step) => step.commands)];
  const obstacle = obstacleTo(program, commands);
  if (obstacle !== undefined)
    return { ...fromSources, note: `"make ${program.target}" is not used, since ${obstacle}.` };
  const isDefaultName = ['GNUmakefile', 'makefile', 'Makefile'].includes(origin);
  const command = ['make', ...(isDefaultName ? [] : ['-f', origin]), program.target];
  if (await mayRun(interview, command, origin, commands)) {
    return { ...fromSources, build: { kind: 'command', command, elf: program.elf } };
  }
  const note = `To build with "make ${program.target}" instead, run "scanline build --yes" there once.`;
  return interview.canAsk ? fromSources : { ...fromSources, note };
};

/** The only Makefile, in a subfolder, as AVR Studio wrote them: it still tells the chip, the clock and the defines. */
function detectNestedMakefile(folder: SourceFolder): Detection | undefined {
  const [origin, ...others] = folder.files.filter((file) => /\/makefile$/i.test(file));
  if (origin === undefined || others.length > 0 || folder.compilable().length === 0) return undefined;
  const { mcu, clockHz, recipe } = defaultOptionsOf(folder, origin);
  return { origin, mcu, clockHz, build: { ...recipe, includes: [] } };
}

/** The includes, defines and dialect in the folder's Makefile, if it has one. */
export function makefileSettings(folder: SourceFolder): Recipe<'sources'> {
  const name = makefileOf(folder);
  return (name === undefined ? readCompilerOptions([]) : defaultOptionsOf(folder, name)).recipe;
}

function defaultOptionsOf({ root, files }: SourceFolder, name: string): CompilerOptions {
  const makefile = readMakefile(path.join(root, name), files);
  return optionsOf(makefile, stepsFor(makefile, goalsOf(makefile).at(0) ?? '', new Set(files)));
}

function makefileOf({ files }: SourceFolder): string | undefined {
  return files.find((file) => /^(gnu)?makefile$/i.test(file));
}

/** Among the programs of the first goal that links any. */
async function chooseProgram(
  makefile: Makefile,
  folder: SourceFolder,
  interview: Interview,
): Promise<Program | undefined> {
  const files = new Set(folder.files);
  for (const goal of goalsOf(makefile)) {
    const programs = stepsFor(makefile, goal, files).flatMap(({ target, commands }) => {
      const elf = commands.map(linkedFile).findLast(Boolean);
      // make would take such a name for an option or a variable.
      return elf === undefined || /^-|=/.test(target) ? [] : [{ target, elf }];
    });
    if (programs.length === 0) continue;
    if (programs.length === 1) return programs[0];
    const prompt = 'The Makefile builds several programs. Which one is to run?';
    const names = programs.map((program) => program.elf);
    const chosen = await interview.choose({ id: 'main', prompt }, names);
    return programs.find((program) => program.elf === chosen);
  }
  return undefined;
}

function linkedFile(command: string): string | undefined {
  const words = splitWords(command);
  const isAvrCompiler = words.some((word) => /avr-g(cc|\+\+)(\.exe)?$|^-mmcu=/.test(word));
  if (!isAvrCompiler || /^echo\b/.test(command) || words.some((word) => /^-(c|S|E|M|MM)$/.test(word))) return undefined;
  const at = words.findIndex((word) => word.startsWith('-o') || word === '--output');
  if (at >= 0) return /^-o(.+)/.exec(words[at])?.[1] ?? words[at + 1];
  return words.some((word) => languageOf(word) !== undefined || word.endsWith('.o')) ? 'a.out' : undefined;
}

function optionsOf({ variables }: Makefile, steps: readonly MakeStep[]): CompilerOptions {
  const lines = [...FLAG_VARIABLES.map((name) => variables.valueOf(name)), ...steps.flatMap((step) => step.commands)];
  const { mcu, clockHz, recipe } = readCompilerOptions(lines.flatMap(splitWords).flatMap(withoutUnknown));
  return {
    mcu: mcu ?? MCU_VARIABLES.map((name) => variables.valueOf(name)).find((value) => /^at\w+$/i.test(value)),
    clockHz: clockHz ?? CLOCK_VARIABLES.map((name) => evaluateClock(variables.valueOf(name))).find(Boolean),
    recipe,
  };
}

/** A macro such as a version number must still be defined for the code to compile. */
function withoutUnknown(word: string): string[] {
  if (!word.includes(UNKNOWN)) return [word];
  return /^-D\w+=/.test(word) ? [word.replaceAll(UNKNOWN, '0')] : [];
}

/** A source that is not where it is named is looked for by its last name, as VPATH would have make do. */
function sourcesOf(steps: readonly MakeStep[], { root, files }: SourceFolder): string[] | undefined {
  const compilerWords = steps.flatMap(({ commands }) =>
    commands.filter((line) => /gcc|g\+\+/.test(line)).flatMap(splitWords),
  );
  const named = new Set(compilerWords.filter((word) => !word.startsWith('-') && languageOf(word) !== undefined));
  const sources = [...named].map((name) => {
    const found = findFile(root, name);
    return found ? relativePath(root, found) : files.find((file) => file.endsWith(`/${name}`));
  });
  const isWhole = sources.length > 0 && !sources.includes(undefined) && !compilerWords.includes(UNKNOWN);
  return isWhole ? [...new Set(sources.flatMap((source) => source ?? []))] : undefined;
}

function obstacleTo({ target, elf }: Program, commands: readonly string[]): string | undefined {
  if ((target + elf).includes(UNKNOWN)) return 'only running it would tell the name of its program';
  const flashes = (command: string): boolean => PROGRAMS_A_CHIP.test(command) || MAKES_A_FLASHING_TARGET.test(command);
  if (commands.some(flashes)) return 'it would also program a real chip';
  const afterLinking = commands.slice(commands.findLastIndex((command) => linkedFile(command) === elf) + 1);
  const deletesElf = (command: string): boolean =>
    /^(rm|del)\b/.test(command) && splitWords(command).some((word) => word === elf || word === `*${path.extname(elf)}`);
  if (afterLinking.some(deletesElf)) return `it deletes ${elf}`;
  return findTool('make') === undefined ? 'make is not installed' : undefined;
}
