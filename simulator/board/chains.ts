import type { Circuit } from '../../project/project';
import type { Netlist } from './netlist';

/** Shift registers that feed one another, each chain from its first register outwards. */
export function findChains(circuit: Circuit, netlist: Netlist): string[][] {
  const dataPinsOf = (index: number): string[] =>
    netlist.partPins[index].filter(({ role }) => role === 'data').map(({ name }) => name);
  const registers = circuit.parts
    .map(({ name }, index) => ({ name, dataPins: dataPinsOf(index) }))
    .filter(({ dataPins }) => dataPins.length > 0);
  const names = new Set(registers.map(({ name }) => name));

  const fedBy = new Map<string, string[]>();
  const heads: string[] = [];
  for (const { name, dataPins } of registers) {
    const drivers = dataPins.flatMap((pin) => netlist.driversOf(netlist.netOf(pin, name)));
    const feeder = drivers.find(({ part }) => part !== undefined && part !== name && names.has(part))?.part;
    if (feeder === undefined) heads.push(name);
    else fedBy.set(feeder, [...(fedBy.get(feeder) ?? []), name]);
  }

  // After the heads come the registers on a branch or in a ring, which start chains of their own.
  const unplaced = new Set(names);
  const chains: string[][] = [];
  for (const head of [...heads, ...[...fedBy.values()].flatMap((branches) => branches.slice(1)), ...names]) {
    const chain: string[] = [];
    let name: string | undefined = head;
    for (; name !== undefined && unplaced.delete(name); name = fedBy.get(name)?.[0]) chain.push(name);
    if (chain.length > 0) chains.push(chain);
  }
  return chains;
}
