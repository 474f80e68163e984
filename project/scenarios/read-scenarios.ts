import { JsonDocument } from '../json/json-document';
import { foldName, quote } from '../nearest-name';
import type { Problem } from '../problem';
import type { Circuit } from '../project';
import { readSteps } from './read-steps';
import type { Scenario, ScenarioHeading } from './scenario';
import { MAX_SCENARIOS, SCENARIOS_VERSION, scenariosSchema } from './scenarios-schema';

export interface ReadOptions {
  /** Without it, only the file's form is checked, and there are no `scenarios`. */
  readonly circuit?: Circuit;
  /** A picture of the wrong size counts as one that is yet to be written. */
  readonly isUpdating?: boolean;
}

export interface ParsedScenarios {
  /** As many as can be made out, whatever is wrong with the file. */
  readonly headings: readonly ScenarioHeading[];
  /** Present when there are no problems. */
  readonly scenarios?: readonly Scenario[];
  readonly problems: readonly Problem[];
}

/** Checks a text that need not be saved. It touches no file and throws nothing. */
export function parseScenarios(text: string, file: string, options: ReadOptions = {}): ParsedScenarios {
  const { circuit, isUpdating = false } = options;
  const document = new JsonDocument(text, file);
  const written = document.isJson && !document.refuseNewerThan(SCENARIOS_VERSION) && document.read(scenariosSchema);
  // A misspelt key has been left out, so that going on would report it again as something missing.
  const isWellFormed = written && document.problems.length === 0;
  const headings = readHeadings(document);
  if (!isWellFormed || circuit === undefined) return { headings, problems: document.problems };

  const scenarios = written.scenarios.map(({ steps }, index) => ({
    ...headings[index],
    steps: readSteps({ document, circuit, isUpdating }, ['scenarios', index], steps),
  }));
  const { problems } = document;
  return { headings, problems, scenarios: problems.length === 0 ? scenarios : undefined };
}

function readHeadings(document: JsonDocument): ScenarioHeading[] {
  const headings = new Map<string, ScenarioHeading>();
  const count = Math.min(MAX_SCENARIOS, document.nodeAt(['scenarios'])?.children?.length ?? 0);
  for (let index = 0; index < count; index++) {
    const path = ['scenarios', index, 'name'];
    const value: unknown = document.nodeAt(path)?.value;
    const name = typeof value === 'string' ? value.trim() : '';
    if (name === '') continue;
    if (!headings.has(foldName(name))) headings.set(foldName(name), { name, place: document.placeOf(path) });
    else if (document.isJson) document.report(path, `Another scenario is named ${quote(name)} too. Rename one.`);
  }
  return [...headings.values()];
}
