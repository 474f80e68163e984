import type { Shown } from '../inspection/inspection';

/** An entry that only holds others. They are worked out when it is opened. */
export function group(name: string, text: string, list: () => Shown[]): Shown {
  return { name, text, children: { list } };
}
