import { hex } from '../../debug-info/addresses';
import type { BoardLayout, PartLayout } from '../../protocol/board';
import type { Simulation } from '../../simulator/simulation';
import type { Shown } from '../inspection/inspection';
import { group } from './group';

const levelWords = ['low', 'high', 'floating', 'outputs fight'];

/** The parts with their registers and pins, and the pins of the chip. */
export function boardVariables(simulation: Simulation): Shown[] {
  const { layout } = simulation;
  const mcuPins = (): Shown[] => layout.mcuPins.map(({ name, net }) => pinVariable(simulation, name, net));
  return [...layout.parts.map((part) => partVariable(simulation, part)), group(`${layout.chip} pins`, '', mcuPins)];
}

function partVariable(simulation: Simulation, part: PartLayout): Shown {
  const values = simulation.partRegisters(part.name);
  const hexOf = (index: number): string => hex(values[index], Math.ceil(part.registers[index].bits / 4));
  const summary = part.registers.map(({ name }, index) => `${name} ${hexOf(index)}`);
  return group(part.name, [part.title, ...summary].join(', '), () => [
    ...part.registers.map(({ name, bits }, index) => ({
      name,
      text: `${hexOf(index)} (0b${values[index].toString(2).padStart(bits, '0')})`,
      expression: `${part.name}.${name}`,
    })),
    ...part.pins.map(({ name, net }) => pinVariable(simulation, name, net)),
  ]);
}

function pinVariable(simulation: Simulation, name: string, net: number): Shown {
  return { name, text: levelWords[simulation.level(net)] + purposeOf(simulation.layout, net) };
}

function purposeOf({ nets }: BoardLayout, net: number): string {
  const purpose = nets[net]?.purpose;
  return purpose === undefined ? '' : ` (${purpose})`;
}
