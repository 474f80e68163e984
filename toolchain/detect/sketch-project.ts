import path from 'node:path';
import { UserError } from '../../project/problem';
import { findFile, readTextFile } from '../../project/text-file';
import { mainSketchFile } from '../arduino/stage-sketch';
import { isSketchFile } from '../sources/folder-files';
import { boardFacts } from './arduino-boards';
import type { Detector } from './detection';
import { MAX_BUILD_FILE_BYTES, readMakefile } from './read-makefile';

/** Where arduino-cli, its older versions and the Arduino extension for VS Code note a sketch's board. */
const BOARD_FILES = ['sketch.yaml', 'sketch.yml', 'sketch.json', '.vscode/arduino.json'];

export const detectSketch: Detector = async (folder, interview) => {
  const places = [...new Set(folder.files.filter(isSketchFile).map((file) => path.posix.dirname(file)))];
  const isAtTop = places.includes('.');
  // A sketch in a subfolder of a C program is an example or a leftover.
  if (places.length === 0 || (!isAtTop && folder.compilable().some((file) => folder.source(file).hasMain))) {
    return undefined;
  }
  const sketches = (isAtTop ? ['.'] : places).map((place) =>
    path.posix.join(place, mainSketchFile(path.join(folder.root, place)) ?? ''),
  );
  const prompt = 'There are several sketches. Which one is to run?';
  const sketch = await interview.choose({ id: 'main', prompt }, sketches);
  // The examples of a library need the library itself.
  const libraries = !isAtTop && /^examples\//i.test(sketch) ? ['.'] : [];
  const build = { kind: 'sketch', sketch, libraries, includes: [], defines: [] } as const;

  const board = statedBoard(folder.root, path.posix.dirname(sketch));
  if (board === undefined) {
    return {
      origin: 'the Uno, which is assumed when a sketch names no board',
      build,
      sources: [],
      ...boardFacts('uno'),
    };
  }
  const { origin, fqbn } = board;
  const [, architecture, name, options] = fqbn.split(':');
  if (architecture !== 'avr') {
    const message = `The sketch is for ${fqbn}, which is not a classic AVR board. Scanline simulates the Uno and its kin.`;
    throw new UserError('invalid', [{ severity: 'error', file: path.join(folder.root, origin), message }]);
  }
  // The default board takes any chip and clock, and needs no menu options, so only another maker's core is named.
  const isOfficial = fqbn.startsWith('arduino:');
  return { origin, build: isOfficial ? build : { ...build, fqbn }, sources: [], ...boardFacts(name, options) };
};

function statedBoard(root: string, sketchFolder: string): { origin: string; fqbn: string } | undefined {
  for (const origin of [sketchFolder, '.'].flatMap((place) =>
    BOARD_FILES.map((name) => path.posix.join(place, name)),
  )) {
    const file = findFile(root, origin);
    const text = file === undefined ? '' : readTextFile(file, MAX_BUILD_FILE_BYTES).text.replace(/^\s*#.*/gm, '');
    const valueOf = (key: string): string | undefined =>
      new RegExp(`\\b${key}"?[ \\t]*:[ \\t]*["']?([\\w.:=,-]+)`).exec(text)?.[1];
    const board = valueOf('default_fqbn') ?? valueOf('fqbn') ?? valueOf('board');
    if (board === undefined || board.split(':').length < 3) continue;
    return { origin, fqbn: [board, valueOf('configuration')].filter(Boolean).join(':') };
  }
  return boardInMakefile(root, path.posix.join(sketchFolder, 'Makefile'));
}

/** As Arduino.mk takes it. */
function boardInMakefile(root: string, origin: string): { origin: string; fqbn: string } | undefined {
  const file = findFile(root, origin);
  const variables = file === undefined ? undefined : readMakefile(file).variables;
  const board = variables?.valueOf('BOARD_TAG');
  return board ? { origin, fqbn: `arduino:avr:${board}:cpu=${variables?.valueOf('BOARD_SUB')}` } : undefined;
}
