import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { z } from 'zod';
import { UserError } from '../../project/problem';
import { failureOf, parseDiagnostics } from '../diagnostics';
import { outputPath, writeIfChanged } from '../output-folder';
import type { BuildContext, Made, Recipe } from '../recipes/build-context';
import { DEBUG_FLAGS } from '../recipes/compile-flags';
import { readDependencies, runUnlessCurrent } from '../recipes/step-cache';
import { listFiles, relativePath } from '../sources/folder-files';
import { MissingToolError, type FoundTool } from '../tools/find-tool';
import { runTool } from '../tools/run-tool';
import { builderArguments, findBuilders, type SketchJob } from './builders';
import { describeSketchToEditors } from './sketch-commands';
import { foldersOf, planSketch, STAGED_LIBRARIES, stageSketch, type SketchPlan } from './stage-sketch';

/** Its pins are those of every chip that Scanline simulates, so it serves for all of them. */
const DEFAULT_BOARD = 'arduino:avr:uno';
/** The builders paste paths into command lines, and split those at quotes. */
const UPSETS_BUILDERS = /["'{},=$\\#]/;
const CORE_IS_MISSING = /platform not installed|Platform '[^']*' not found|Unknown package|Unknown platform/i;

const builtSchema = z.object({
  lines: z.array(z.string()),
  /** The folders of the core's and installed libraries' headers. */
  includes: z.array(z.string()),
});

export async function buildSketch(context: BuildContext, recipe: Recipe<'sketch'>): Promise<Made> {
  const { project, isPortable } = context;
  const plan = planSketch(context, recipe);
  const builders = findBuilders(context.tools);
  const file = outputPath(project.folder, 'objects', 'sketch.elf');
  const originals = foldersOf(plan).flatMap(({ original, files }) => files.map((each) => path.join(original, each)));
  const { lines, includes } = await runUnlessCurrent({
    recordFile: `${file}.json`,
    key: [builders, plan, recipe, project.chip.name, project.clockHz, isPortable],
    output: file,
    schema: builtSchema,
    run: () =>
      inWorkFolder(project.folder, async (workFolder) => {
        const job = prepareJob(context, recipe, plan, workFolder);
        const lines = await runBuilder(context, builders, job, renaming(plan, workFolder));
        writeIfChanged(file, readFileSync(path.join(job.buildFolder, `${path.basename(job.mainFile)}.elf`)));
        const installed = filesRead(job).filter((each) => !each.startsWith(workFolder));
        const includes = [...new Set(installed.map((each) => path.dirname(each)))];
        return { result: { lines, includes }, inputs: [...originals, ...installed] };
      }),
  });
  await describeSketchToEditors(context, plan, includes);
  // Warnings in Arduino's own code are nothing that the user can mend.
  const isOwn = (each?: string): boolean => each === undefined || originals.includes(each);
  return { file, problems: parseDiagnostics(lines, project.folder).filter((problem) => isOwn(problem.file)) };
}

/** Under `.scanline`, where it is kept for the next build, unless the builders could not cope with that path. */
async function inWorkFolder<Result>(folder: string, work: (workFolder: string) => Promise<Result>): Promise<Result> {
  // arduino-cli resolves links, and its paths must match ours.
  const kept = realpathSync(outputPath(folder));
  if (!UPSETS_BUILDERS.test(kept.split(path.sep).join('/'))) return work(path.join(kept, 'arduino'));
  const scratch = realpathSync(mkdtempSync(path.join(tmpdir(), 'scanline-')));
  try {
    return await work(scratch);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** Pairs of a copy's folder and the user's. The builder makes a second copy of the sketch, in its build folder. */
function renaming(plan: SketchPlan, workFolder: string): [string, string][] {
  const folders = [...foldersOf(plan), { ...plan.sketch, copy: 'build/sketch' }];
  return folders.map(({ copy, original }) => [path.join(workFolder, copy), original]);
}

function prepareJob(context: BuildContext, recipe: Recipe<'sketch'>, plan: SketchPlan, workFolder: string): SketchJob {
  const { project, isPortable } = context;
  stageSketch(plan, workFolder);
  const inWork = (name: string): string => path.join(workFolder, name);
  const recorded = (folder: string): string => (isPortable ? relativePath(project.folder, folder) || '.' : folder);
  const flags = [
    ...DEBUG_FLAGS,
    // Link-time optimisation merges the whole sketch into main.
    '-fno-lto',
    // Debian's core does not compile without it.
    '-DDECIMAL_DIG=__DECIMAL_DIG__',
    `-I${inWork(plan.generatedHeaders.copy)}`,
    // Of two prefixes that both match, gcc takes the later one.
    ...renaming(plan, workFolder)
      .sort(([first], [second]) => first.length - second.length)
      .map(([copy, original]) => `-fdebug-prefix-map=${copy}=${recorded(original)}`),
  ];
  // In a file, flags can hold any character. Its name follows them, so that the builder notices a change.
  const text = flags.map((flag) => flag.replace(/[\s"'\\]/g, '\\$&')).join('\n');
  const flagsFile = inWork(`flags-${createHash('sha256').update(text).digest('hex').slice(0, 8)}`);
  writeIfChanged(flagsFile, text);
  for (const folder of ['build', STAGED_LIBRARIES]) mkdirSync(inWork(folder), { recursive: true });

  const stem = inWork(`${plan.sketch.copy}/${plan.name}`);
  const extraFlags = ['c', 'cpp', 'S'].map((kind) => [`compiler.${kind}.extra_flags`, `"@${flagsFile}"`] as const);
  return {
    mainFile: existsSync(`${stem}.ino`) ? `${stem}.ino` : `${stem}.pde`,
    fqbn: recipe.fqbn ?? DEFAULT_BOARD,
    buildFolder: inWork('build'),
    librariesFolder: inWork(STAGED_LIBRARIES),
    properties: {
      ...Object.fromEntries(extraFlags),
      'compiler.c.elf.extra_flags': '-gdwarf-4',
      // arduino-cli shares a compiled core between all builds that agree in board and in this, whatever their clock.
      'compiler.optimization_flags': `-Os -DSCANLINE_${project.chip.name}_${Math.round(project.clockHz)}`,
      'build.f_cpu': `${Math.round(project.clockHz)}L`,
      ...(recipe.fqbn === undefined && { 'build.mcu': project.chip.name }),
    },
  };
}

/** Returns what it printed, with the user's paths in place of the copies'. */
async function runBuilder(
  { project, log, signal }: BuildContext,
  builders: readonly FoundTool[],
  job: SketchJob,
  renames: readonly [string, string][],
): Promise<string[]> {
  const rename = (line: string): string =>
    renames.reduce((text, [copy, original]) => text.split(copy + path.sep).join(original + path.sep), line);
  for (const builder of builders) {
    log?.(`Building the sketch with ${builder.name}`);
    const options = { cwd: path.dirname(job.mainFile), signal, onLine: (line: string) => log?.(rename(line)) };
    const run = await runTool(builder.path, builderArguments(builder, job), options);
    const lines = run.lines.map(rename);
    if (run.succeeded) return lines;
    if (lines.some((line) => CORE_IS_MISSING.test(line))) continue;
    throw new UserError('failed', failureOf(`${builder.name} failed.`, parseDiagnostics(lines, project.folder), lines));
  }
  const core = job.fqbn.split(':').slice(0, 2).join(':');
  const cause = `The Arduino core ${core} is not installed: "arduino-cli core install ${core}" adds it.`;
  throw core === 'arduino:avr' ? new MissingToolError(cause, 'arduino-cli') : new UserError('failed', cause);
}

function filesRead({ buildFolder, mainFile }: SketchJob): string[] {
  const lists = listFiles(buildFolder).filter((file) => file.endsWith('.d'));
  const files = lists.flatMap((list) => readDependencies(path.join(buildFolder, list)));
  return [...new Set(files.map((file) => path.resolve(path.dirname(mainFile), file)))];
}
