import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { parse } from 'jsonc-parser';
import { onTestFinished } from 'vitest';
import { textArt } from '../../pictures/text-art';
import { loadProject } from '../../runner/load-project';
import { createSimulation } from '../../simulator/create-simulation';
import type { Simulation } from '../../simulator/simulation';
import { repositoryRoot } from '../support/firmware';

export const templatesFolder = path.join(repositoryRoot, 'firmware-templates');

export const readTemplateFile = (name: string, file: string) =>
  readFileSync(path.join(templatesFolder, name, file), 'utf8');

export const boardOf = (name: string) => parse(readTemplateFile(name, 'scanline.json'));

/** A copy that lasts until the end of the test, with some files replaced. An object is written as JSON. */
export function copyTemplate(name: string, files: Record<string, string | object> = {}) {
  const folder = mkdtempSync(path.join(tmpdir(), 'scanline-template-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  cpSync(path.join(templatesFolder, name), folder, { recursive: true, filter: (file) => !file.endsWith('.scanline') });
  for (const [file, content] of Object.entries(files)) {
    writeFileSync(path.join(folder, file), typeof content === 'string' ? content : JSON.stringify(content));
  }
  return folder;
}

export async function startTemplate(name: string, files: Record<string, string | object> = {}) {
  const { project, firmware } = await loadProject(copyTemplate(name, files));
  return watch(createSimulation(project, firmware));
}

export function watch(simulation: Simulation) {
  const runTo = (seconds: number) => simulation.run(simulation.mcu.clock.cycleAt(seconds));
  return {
    simulation,
    runTo,
    picture: () => textArt(simulation.layout.displays[0], simulation.snapshot().displays[0]),
    report: () => simulation.displayReport('display'),
    warnings: () => simulation.analysis.findings().filter(({ severity }) => severity !== 'info'),
  };
}

/** The table that a template's README must hold: a row for each wire in its `scanline.json`. */
export function wiringTable(name: string) {
  const wires: string[][] = boardOf(name).wires;
  const rows = wires.map((pins) => pins.map((pin) => `\`${pin}\``)).map(([from, ...to]) => [from, to.join(', ')]);
  return [['From', 'To'], ['---', '---'], ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}
