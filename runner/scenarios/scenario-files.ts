// Finds, reads and rewrites a project's scenarios files.
import path from 'node:path';
import { warnOfGuessedEncoding } from '../../project/json/guessed-encoding';
import { MAX_JSON_BYTES } from '../../project/json/json-document';
import { foldName, quote, suggestName } from '../../project/nearest-name';
import { UserError, type Problem } from '../../project/problem';
import type { Project } from '../../project/project';
import { isScenariosFile, SCENARIOS_FILE_ENDING } from '../../project/scenarios/file-names';
import { parseScenarios } from '../../project/scenarios/read-scenarios';
import type { Scenario, Snapshot } from '../../project/scenarios/scenario';
import { withSnapshots } from '../../project/scenarios/write-snapshots';
import { encodeText, findFile, readTextFile, writeTextFile, type TextFile } from '../../project/text-file';
import { listFiles } from '../../toolchain/sources/folder-files';

export interface ScenariosFile {
  readonly file: string;
  readonly content: TextFile;
  readonly scenarios: readonly Scenario[];
}

/** Each of these narrows the choice. */
export interface Selection {
  /** Relative to the project's folder. */
  readonly file?: string;
  /** Whole names. */
  readonly names?: readonly string[];
  /** A part of a name. */
  readonly filter?: string;
}

/** Throws a `UserError` with the mistakes of all files, or when the selection is empty: no test is never a pass. */
export function selectScenarios(project: Project, selection: Selection, isUpdating: boolean = false): ScenariosFile[] {
  const { file, names, filter = '' } = selection;
  const paths = file === undefined ? findScenariosFiles(project.folder) : [locate(project.folder, file)];
  const problems: Problem[] = [];
  const files = paths.flatMap((one) => {
    try {
      return [readScenariosFile(project, one, isUpdating)];
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      problems.push(...error.problems);
      return [];
    }
  });
  if (problems.length > 0) throw new UserError('invalid', problems);

  const known = files.flatMap(({ scenarios }) => scenarios.map(({ name }) => name));
  const unknown = names?.find((name) => !known.some((other) => foldName(other) === foldName(name)));
  if (unknown !== undefined) {
    throw new UserError('invalid', `There is no scenario ${quote(unknown)}. ${suggestName(unknown, known)}`);
  }
  const wanted = names?.map(foldName);
  const isChosen = ({ name }: Scenario): boolean =>
    foldName(name).includes(foldName(filter)) && (wanted?.includes(foldName(name)) ?? true);
  const chosen = files
    .map((one) => ({ ...one, scenarios: one.scenarios.filter(isChosen) }))
    .filter(({ scenarios }) => scenarios.length > 0);
  if (chosen.length > 0) return chosen;
  throw new UserError('invalid', `No scenario has ${quote(filter)} in its name. ${suggestName(filter, known)}`);
}

export function readScenariosFile(project: Project, file: string, isUpdating: boolean): ScenariosFile {
  const content = readTextFile(file, MAX_JSON_BYTES);
  const { scenarios, problems } = parseScenarios(content.text, file, { circuit: project, isUpdating });
  if (scenarios === undefined) throw new UserError('invalid', problems);
  return { file, content, scenarios };
}

export function writeSnapshots({ file, content }: ScenariosFile, snapshots: readonly Snapshot[]): void {
  const refusal = (cause: string, remedy: string): UserError =>
    new UserError('failed', [{ severity: 'error', file, message: `${cause}, so it is left as it is. ${remedy}` }]);
  if (readTextFile(file, MAX_JSON_BYTES).text !== content.text) {
    throw refusal('This file was edited while its scenarios ran', 'Update the snapshots again.');
  }
  const text = withSnapshots(content, snapshots);
  if (encodeText(text, content.format).length > MAX_JSON_BYTES) {
    const cause = `With its snapshots, this file would pass the limit of ${MAX_JSON_BYTES / 1024} KiB`;
    throw refusal(cause, 'Move some scenarios to another file.');
  }
  writeTextFile(file, text, content.format);
}

function locate(folder: string, file: string): string {
  return findFile(folder, file) ?? path.resolve(folder, file);
}

function findScenariosFiles(folder: string): string[] {
  const files = listFiles(folder).map((file) => path.join(folder, file));
  const found = files.filter(isScenariosFile);
  if (found.length > 0) return found;
  const example = '{ "name": "starts", "steps": [{ "at": "100ms", "expect": { "findings": "none" } }] }';
  const message =
    `${folder} has no scenarios. Save this there as main${SCENARIOS_FILE_ENDING}:\n` +
    `{ "version": 1, "scenarios": [${example}] }`;
  throw new UserError('invalid', message);
}

/** What would otherwise pass in silence: a guessed encoding, and files that look as if they were meant to be run. */
export function scenariosWarnings(folder: string, file: string | undefined): Problem[] {
  const message = `This file is not run. If it holds scenarios, end its name with ${SCENARIOS_FILE_ENDING}.`;
  if (file !== undefined) return warnOfGuessedEncoding(locate(folder, file));
  return listFiles(folder).flatMap((name): Problem[] => {
    const each = path.join(folder, name);
    if (isScenariosFile(name)) return warnOfGuessedEncoding(each);
    return /(^|[/._-])scenarios?\.json(c|\.txt)?$/i.test(name) ? [{ severity: 'warning', file: each, message }] : [];
  });
}
