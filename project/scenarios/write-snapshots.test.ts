import { expect, test } from 'vitest';
import { PLAIN_TEXT, type TextEncoding } from '../text-file';
import { withSnapshots } from './write-snapshots';

const write = (text: string, value: string | string[], encoding: TextEncoding = 'utf-8') =>
  withSnapshots({ text, format: { ...PLAIN_TEXT, encoding } }, [{ path: ['picture'], value }]);

test.each([
  ['{\n\t"Picture": [] // here\n}', '{\n\t"Picture": [\n\t\t"R.",\n\t\t".R"\n\t] // here\n}'],
  ['{\n  "picture": [ // soon\n  ]\n}', '{\n  "picture": [ // soon\n    "R.",\n    ".R"\n  ]\n}'],
  ['{ "picture": ["..", /* b */ "..",] }', '{ "picture": ["R.", /* b */ ".R",] }'],
  ['{ "picture": [\n  "." // a\n] }', '{ "picture": [\n  "R.", // a\n  ".R"\n] }'],
  [
    '{ "picture": [\n  ".", // a\n  ".",\n  // above\n  ".", // c\n  "."] }',
    '{ "picture": [\n  "R.", // a\n  ".R"\n  // above\n   // c\n] }',
  ],
])('rows are written into the layout that is there, and no comment is lost: %j', (before, after) => {
  expect(write(before, ['R.', '.R'])).toBe(after);
});

test('a single row stays on its line', () => {
  expect(write('{ "picture": [] }', ['G'])).toBe('{ "picture": ["G"] }');
});

test('text is escaped where it could not be seen, or the encoding may lack it', () => {
  expect(write('{ "picture": "" }', 'é\r\n\x9b"')).toBe('{ "picture": "é\\r\\n\\u009b\\"" }');
  expect(write('{ "picture": "" }', 'é😀', 'shift_jis')).toBe('{ "picture": "\\u00e9\\ud83d\\ude00" }');
});
