import { mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import * as z from 'zod';
import { UserError } from '../../project/problem';
import { failureOf, parseDiagnostics } from '../diagnostics';
import { outputPath, writeIfChanged } from '../output-folder';
import type { BuildContext, Made, Recipe } from '../recipes/build-context';
import { OUT_OF_MEMORY } from '../recipes/remedies';
import { readDependencies, runUnlessCurrent } from '../recipes/step-cache';
import { listFiles } from '../sources/folder-files';
import { MissingToolError, type FoundTool } from '../tools/find-tool';
import { runTool } from '../tools/run-tool';
import { builderArguments, findBuilders, type SketchJob } from './builders';
import { describeSketchToEditors } from './sketch-commands';
import { prepareJob, renaming } from './sketch-job';
import { foldersOf, planSketch } from './stage-sketch';

/** The builders paste paths into command lines, and split those at quotes. */
const UPSETS_BUILDERS = /["'{},=$\\#]/;
const CORE_IS_MISSING = /platform not installed|Platform '[^']*' not found|Unknown package|Unknown platform/i;
const TOO_LARGE = new RegExp(`Sketch too big|Not enough memory|${OUT_OF_MEMORY.source}`);

const builtSchema = z.object({
  lines: z.array(z.string()),
  /** The folders of the core's and installed libraries' headers. */
  includes: z.array(z.string()),
  /** It only fitted with link-time optimisation. */
  isSqueezed: z.boolean(),
});

export async function buildSketch(context: BuildContext, recipe: Recipe<'sketch'>): Promise<Made> {
  const { project, isPortable } = context;
  const plan = planSketch(context, recipe);
  const builders = findBuilders(context.tools);
  const file = outputPath(project.folder, 'objects', 'sketch.elf');
  const originals = foldersOf(plan).flatMap(({ original, files }) => files.map((each) => path.join(original, each)));
  const { lines, includes, isSqueezed } = await runUnlessCurrent({
    recordFile: `${file}.json`,
    key: [builders, plan, recipe, project.chip.name, project.clockHz, isPortable],
    output: file,
    schema: builtSchema,
    run: () =>
      inWorkFolder(project.folder, async (workFolder) => {
        const attempt = async (isSqueezed: boolean): Promise<[SketchJob, string[], boolean]> => {
          const job = prepareJob(context, recipe, plan, workFolder, isSqueezed);
          return [job, await runBuilder(context, builders, job, renaming(plan, workFolder)), isSqueezed];
        };
        const [job, lines, isSqueezed] = await attempt(false).catch((error: unknown) => {
          if (error instanceof UserError && TOO_LARGE.test(error.message)) return attempt(true);
          throw error;
        });
        writeIfChanged(file, readFileSync(path.join(job.buildFolder, `${path.basename(job.mainFile)}.elf`)));
        const installed = filesRead(job).filter((each) => !each.startsWith(workFolder));
        const includes = [...new Set(installed.map((each) => path.dirname(each)))];
        return { result: { lines, includes, isSqueezed }, inputs: [...originals, ...installed] };
      }),
  });
  await describeSketchToEditors(context, plan, includes);
  // Warnings in Arduino's own code are nothing that the user can mend.
  const isOwn = (each?: string): boolean => each === undefined || originals.includes(each);
  const problems = parseDiagnostics(lines, project.folder).filter((problem) => isOwn(problem.file));
  const message = 'Built with link-time optimisation, since it does not fit without; steps may jump about.';
  return { file, problems: isSqueezed ? [...problems, { severity: 'info', message }] : problems };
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
