import { RequestError } from '../request-error';

const comparisons: Record<string, (hits: number, count: number) => boolean> = {
  '': (hits, count) => hits === count,
  '=': (hits, count) => hits === count,
  '==': (hits, count) => hits === count,
  '>': (hits, count) => hits > count,
  '>=': (hits, count) => hits >= count,
  '<': (hits, count) => hits < count,
  '<=': (hits, count) => hits <= count,
  '%': (hits, count) => hits % count === 0,
};

/** Gives the test for a number of hits, the present one included. */
export function parseHitCondition(text: string): (hits: number) => boolean {
  const [, operator, digits] = /^(==?|[<>]=?|%|)\s*(\d+)$/.exec(text.trim()) ?? [];
  const count = Number(digits);
  if (digits === undefined || (count === 0 && !operator.startsWith('>'))) {
    throw new RequestError(
      `"${text}" is not a hit count. Write 5 for the fifth hit, >= 5 for it and all later ones, or % 5 for every fifth.`,
    );
  }
  return (hits) => comparisons[operator](hits, count);
}
