/** Splits items into groups, so that the items of each link are in one group. Links name only items of the list. */
export function linkedGroups<Item>(items: readonly Item[], links: readonly (readonly Item[])[]): Item[][] {
  const groupOf = new Map(items.map((item) => [item, [item]]));
  for (const link of links) {
    const [joined, ...others] = new Set(link.map((item) => groupOf.get(item) ?? []));
    for (const item of others.flat()) {
      joined.push(item);
      groupOf.set(item, joined);
    }
  }
  return [...new Set(groupOf.values())];
}
