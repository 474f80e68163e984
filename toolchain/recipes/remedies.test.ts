import { expect, test } from 'vitest';
import { compileRemedies, remediesCalledFor } from './remedies';

const flagsFor = (output: string) => remediesCalledFor(output, compileRemedies, []).flatMap(({ flags }) => flags);

test("what gcc 14 made an error is let through, unless the user's -Werror did it", () => {
  const message = 'implicit declaration of function ‘sbi’; did you mean ‘sei’?';
  expect(flagsFor(`main.c:20:3: error: ${message} [-Wimplicit-function-declaration]`)).toEqual(['-fpermissive']);
  expect(flagsFor(`main.c:20:3: error: ${message} [-Werror=implicit-function-declaration]`)).toEqual([]);
  expect(flagsFor(`main.c:20:3: warning: ${message} [-Wimplicit-function-declaration]`)).toEqual([]);
});
