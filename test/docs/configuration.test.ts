// The launch.json, tasks.json and scanline.json examples. Whole project files are read by project/documentation.test.ts.
import { existsSync } from 'node:fs';
import path from 'node:path';
import Ajv from 'ajv';
import { parse } from 'jsonc-parser';
import { expect, test } from 'vitest';
import manifest from '../../package.json';
import { formatProblem } from '../../project/problem';
import { parseProject, readProject } from '../../project/read-project';
import { buildProject } from '../../toolchain/build';
import { templateProject } from '../adapter/scenario';
import { folderWith, type Files } from '../support/projects';
import { blocksOf, pages } from './manual';

const { debuggers, taskDefinitions } = manifest.contributes;
const forEditor = pages
  .flatMap((page) => blocksOf(page, 'json', 'jsonc').map((block) => ({ page, example: parse(block) })))
  .filter(({ example }) => example?.type === 'scanline');
const launches = forEditor.filter(({ example }) => example.request === 'launch');

test.each(forEditor)('$page: an example for the editor has only options that it takes', ({ example }) => {
  const { properties } = example.request ? debuggers[0].configurationAttributes.launch : taskDefinitions[0];
  const editorsOwn = { type: true, request: true, name: true, group: true };
  const ajv = new Ajv({ strict: false });
  ajv.validate({ properties: { ...editorsOwn, ...properties }, additionalProperties: false }, example);
  expect(ajv.errors).toBeNull();
});

test.each(launches.filter(({ example }) => 'speed' in example))(
  '$page: a launch runs at its speed',
  async ({ example }) => {
    const session = templateProject();
    await session.load({ ...example, project: example.project.replace('${workspaceFolder}', session.folder) });
    await session.configurationDoneRequest();
    expect((await session.snapshotWhere(({ cycles }) => cycles > 0)).speed).toBe(example.speed);
  },
);

const withChip = (fragment: string) => `{ "mcu": "atmega328p", "clock": "16MHz", ${fragment} }`;
const main = 'int main(void) { for (;;); }\n';
/** Files that only build if the example does what the page says. */
const sourcesFor: Record<string, Files> = {
  sources: {
    'project/src/main.c': `#if ROWS != 8 || !defined __OPTIMIZE_SIZE__\n#error\n#endif\n${main}`,
    'project/src/old/main.c': '#error\n',
  },
  command: {
    'project/main.c': `#ifndef BY_MAKE\n#error\n#endif\n${main}`,
    'project/Makefile': 'main.elf: main.c\n\tavr-gcc -mmcu=atmega328p -DBY_MAKE -gdwarf-4 $< -o $@\n',
  },
  sketch: {
    'project/Clock.ino': '#include <Hands.h>\nvoid setup() { tick(); }\nvoid loop() {}\n',
    'my-libraries/Hands/Hands.h': 'inline void tick() {}\n',
  },
};

test.each(blocksOf('docs/building.md', 'jsonc'))('docs/building.md: %s builds', async (fragment) => {
  const [way] = Object.keys(parse(withChip(fragment)).build);
  const parent = folderWith({ ...sourcesFor[way], 'project/scanline.json': withChip(fragment) });
  const { elf } = await buildProject(readProject(path.join(parent, 'project')), {});
  expect(existsSync(elf!)).toBe(true);
});

test.each(blocksOf('docs/parts.md', 'jsonc'))('docs/parts.md: the example is a sound list of parts', (fragment) => {
  expect(parseProject(withChip(`"parts": { ${fragment} }`), path.resolve('scanline.json')).problems).toEqual([]);
});

test('docs/project-file.md: a misspelt pin gives the message that is shown', () => {
  const page = 'docs/project-file.md';
  const { problems } = parseProject(blocksOf(page, 'jsonc')[0].replace('.SER', '.SERR'), 'scanline.json');
  expect(problems.map((problem) => formatProblem(problem))).toEqual(blocksOf(page, 'text'));
});
