import type { Stateful } from '../../stateful';

/** Saves and restores a flat record of numbers in place. */
export function savedNumbers<Numbers extends Record<string, number>>(numbers: Numbers): Stateful<Numbers> {
  return { saveState: () => ({ ...numbers }), restoreState: (state) => void Object.assign(numbers, state) };
}
