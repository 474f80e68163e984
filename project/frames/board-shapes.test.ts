import path from 'node:path';
import { expect, test } from 'vitest';
import { templatesFolder } from '../../test/templates/template';
import { readProject } from '../read-project';
import { framesFolderOf, shapesOf } from './board-shapes';

test.each([
  ['164-animation', ['red', 'green'], ''],
  ['hef4794-marquee', ['green'], ''],
  ['rgb-matrix', 'rgb', ''],
  ['arduino-sketch', ['red'], 'Faces'],
])('a new frames file for %s is in %j', (name, colors, folder) => {
  const project = readProject(path.join(templatesFolder, name));
  expect(shapesOf(project)).toEqual([{ display: 'display', rows: 8, columns: 8, colors }]);
  expect(framesFolderOf(project)).toBe(path.join(project.folder, folder));
});
