import { expect, test } from 'vitest';
import { parseHitCondition } from './hit-condition';

test.each([
  ['3', [3]],
  [' == 3 ', [3]],
  ['>4', [5, 6]],
  ['>= 4', [4, 5, 6]],
  ['< 3', [1, 2]],
  ['<=3', [1, 2, 3]],
  ['% 3', [3, 6]],
])('"%s" stops at hits %j', (text, hits) => {
  expect([1, 2, 3, 4, 5, 6].filter(parseHitCondition(text))).toEqual(hits);
});

test.each(['0', '% 0', '-1', '3 times', '=> 3'])('"%s" is refused', (text) => {
  expect(() => parseHitCondition(text)).toThrow(/not a hit count/);
});
