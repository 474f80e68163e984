import path from 'node:path';
import { UserError } from '../../project/problem';
import type { BuildRecipe } from '../../project/project';
import { findFile, readTextFile } from '../../project/text-file';
import type { Recipe } from '../recipes/build-context';
import { isHeader } from '../sources/folder-files';
import type { SourceFolder } from '../sources/source-folder';
import { evaluateClock } from '../sources/source-text';
import { findTool } from '../tools/find-tool';
import { boardFacts } from './arduino-boards';
import { mayRun } from './command-question';
import { readCompilerOptions, splitWords } from './compiler-options';
import type { Detector } from './detection';
import { readIni, type IniSections } from './read-ini';
import { MAX_BUILD_FILE_BYTES } from './read-makefile';

const MAX_LOOKUPS = 1000;

export const detectPlatformIo: Detector = async (folder, interview) => {
  const origin = folder.files.find((file) => file.toLowerCase() === 'platformio.ini');
  // In an Arduino library, the file serves its tests, and the programs are its examples.
  if (origin === undefined || folder.files.includes('library.properties')) return undefined;
  const file = path.join(folder.root, origin);
  const ini = readIni(readTextFile(file, MAX_BUILD_FILE_BYTES).text);
  const environments = avrEnvironments(ini);
  if (environments.length === 0) {
    const message = 'No [env:…] section here has "platform = atmelavr". Scanline simulates only classic AVR chips.';
    throw new UserError('invalid', [{ severity: 'error', file, message }]);
  }
  const named = listOf(optionOf(ini, 'platformio', 'default_envs'));
  const defaults = named.filter((name) => environments.includes(name));
  const offered = defaults.length > 0 && interview.given.environment === undefined ? defaults : environments;
  const cause =
    named.length > 0 && defaults.length === 0
      ? `The default_envs of ${origin}, ${named.join(', ')}, names no AVR environment.`
      : `${origin} has several environments.`;
  const prompt = `${cause} Which one is to run?`;
  const environment = await interview.choose({ id: 'environment', prompt }, offered);

  const option = (key: string): string | undefined => optionOf(ini, `env:${environment}`, key);
  const board = boardFacts(option('board') ?? '');
  const { recipe, clockHz } = readCompilerOptions(splitWords(option('build_flags') ?? ''));
  const sourceFolder = path.posix.normalize(optionOf(ini, 'platformio', 'src_dir')?.replaceAll('\\', '/') ?? 'src');
  const facts = {
    origin,
    mcu: option('board_build.mcu') ?? board.mcu,
    clockHz: clockHz ?? evaluateClock(option('board_build.f_cpu') ?? '') ?? board.clockHz,
  };
  if (!/arduino/i.test(option('framework') ?? '')) return { ...facts, build: plainBuild(folder, sourceFolder, recipe) };

  // A target that is named keeps a "targets = upload" in the file from flashing a board.
  const command = ['pio', 'run', '-e', environment, '-t', 'buildprog'];
  const scripts = listOf(option('extra_scripts')).map((script) => `the script ${script}`);
  const steps = ["PlatformIO's build, which downloads what it lacks and uploads nothing", ...scripts];
  if (findTool('pio') !== undefined && (await mayRun(interview, command, origin, steps))) {
    const elf = `${optionOf(ini, 'platformio', 'build_dir') ?? '.pio/build'}/${environment}/firmware.elf`;
    const note =
      option('build_type') === 'debug' ? undefined : `For breakpoints, add "build_type = debug" to ${origin}.`;
    return { ...facts, build: { kind: 'command', command, elf }, note };
  }
  const existing = (names: readonly string[]): string[] => names.filter((each) => findFile(folder.root, each));
  const libraries = existing([`.pio/libdeps/${environment}`]);
  const includes = existing([...new Set([...recipe.includes, 'include'])]);
  const note =
    option('lib_deps') && libraries.length === 0
      ? `Its lib_deps are not downloaded: run "pio pkg install", or install them with Arduino's tools.`
      : undefined;
  const build = { kind: 'sketch', sketch: sourceFolder, libraries, includes, defines: recipe.defines } as const;
  return { ...facts, build, note };
};

/** With no framework, nothing is needed but the compiler. */
function plainBuild(folder: SourceFolder, sourceFolder: string, recipe: Recipe<'sources'>): BuildRecipe {
  const isInSources = (file: string): boolean => !path.posix.relative(sourceFolder, file).startsWith('..');
  const isBuilt = (file: string): boolean =>
    (isInSources(file) || file.startsWith('lib/')) && !/(^|\/)(examples?|tests?)\//.test(file);
  const libraryFolders = folder.files
    .filter((file) => isHeader(file) && /^lib\/[^/]+\/(src\/|include\/)?[^/]+$/.test(file))
    .map((file) => path.posix.dirname(file));
  return {
    ...recipe,
    sources: folder.compilable().filter(isBuilt),
    includes: [...new Set([...recipe.includes, 'include', sourceFolder, ...libraryFolders])],
  };
}

function avrEnvironments(ini: IniSections): string[] {
  const sections = [...ini.keys()].filter((name) => /^env:[\w-]+$/.test(name));
  return sections
    .filter((name) => /atmelavr/i.test(optionOf(ini, name, 'platform') ?? ''))
    .map((name) => name.slice(4));
}

function listOf(value: string = ''): string[] {
  return value.split(/[\s,]+/).filter(Boolean);
}

/** Follows `extends`, then the common `[env]`, and fills in `${section.option}`. */
function optionOf(ini: IniSections, wantedSection: string, wantedKey: string): string | undefined {
  let lookups = 0;
  const inherited = (section: string, key: string): string | undefined => {
    if (++lookups > MAX_LOOKUPS) return undefined;
    const parents = listOf(ini.get(section)?.get('extends')).reverse();
    return ini.get(section)?.get(key) ?? parents.map((parent) => inherited(parent, key)).find(Boolean);
  };
  const filled = (section: string, key: string): string | undefined => {
    const value = inherited(section, key) ?? (section.startsWith('env:') ? inherited('env', key) : undefined);
    return value?.replace(/\$\{([^.{}]+)\.([^{}]+)\}/g, (_, other: string, otherKey: string) => {
      return filled(other === 'this' ? wantedSection : other, otherKey) ?? '';
    });
  };
  return filled(wantedSection, wantedKey)?.trim();
}
