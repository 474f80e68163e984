import type { Cause } from '../../../protocol/analysis';
import type { Level, PartLayout, PinLayout } from '../../../protocol/board';
import type { Origin } from '../../mcu/core/call-stack';
import type { Cycle } from '../../units';
import type { ObservedBoard } from '../observed-board';
import type { Transfers } from '../transfers/transfers';
import { FIGHTING, FLOATING, HIGH, LOW } from '../wiring';
import { levelWord, listInWords, pinLabel, linesOf, timeOf } from '../wording';
import { explainMax7219 } from './explain-max7219';
import { explainRegister } from './explain-register';

/** Wiring can loop, and a net can have many drivers. */
const MOST_NETS_EXPLAINED = 48;

/** An output whose level is to be explained. */
export interface Output {
  readonly part: PartLayout;
  readonly pin: PinLayout;
  /** The number in the pin's name. */
  readonly index: number;
  readonly cycle: Cycle;
  /** `` `red.Q3` is high ``. */
  readonly statement: string;
  readonly level: Level;
}

/** Follows a net's level back through whatever drives it. */
export class NetExplainer {
  private netsLeft = MOST_NETS_EXPLAINED;

  constructor(
    readonly board: ObservedBoard,
    readonly transfers: Transfers,
    /** Both ends of the LED that is asked about. */
    readonly ledNets: readonly number[],
  ) {}

  explain(net: number, cycle: Cycle): Cause {
    const { board } = this;
    const level = board.edges.levelAt(net, cycle);
    const drivers = board.driversOf(net);
    const { name, pins } = board.layout.nets[net];
    const isSwitched = board.layout.parts.some((part) => part.button && part.pins.some((pin) => pin.net === net));
    const says = (text: string, because: Cause[] = []): Cause => ({ text: `\`${name}\` ${text}.`, because });
    if (this.netsLeft-- <= 0) return says(`is ${levelWord(level)}`);
    if (drivers.length === 0) {
      if (isSwitched) return says(`is ${levelWord(level)}: its button is ${level === FLOATING ? 'not ' : ''}pressed`);
      return says(pins.length === 1 ? 'is not wired to anything' : 'is wired to no output');
    }
    if (drivers.length === 1) return this.explainDriver(drivers[0], net, cycle);
    const outcome = level === FIGHTING ? 'they fight' : `together they leave it ${levelWord(level)}`;
    const parts = drivers.slice(0, MOST_NETS_EXPLAINED).filter(({ part }) => part !== undefined);
    // With several on a net, its level does not tell what each one does. An enable input does.
    const because = parts.flatMap(({ part }) => this.explainEnables(this.partNamed(part), cycle));
    return {
      ...says(`is shared by ${listInWords(drivers.map(pinLabel))}, and ${outcome}`, because),
      ...this.placeOfLastEdge(net, cycle),
    };
  }

  /** The newest edge up to a cycle, or the newest that reaches a given level. */
  lastEdge(net: number, cycle: Cycle, reaching?: Level): { cycle: Cycle; origin: Origin } | undefined {
    const { edges } = this.board;
    let found: { cycle: Cycle; origin: Origin } | undefined;
    edges.walkBackwards([net], edges.oldest, cycle, (_net, at, level, _previous, origin) => {
      if (reaching === undefined || level === reaching) found = { cycle: at, origin };
      return found !== undefined;
    });
    return found;
  }

  /** Why each enable input of the part that is not active is not. An input with no wire is active. */
  explainEnables(part: PartLayout, cycle: Cycle): Cause[] {
    return part.pins.flatMap((pin) => {
      const level = this.board.edges.levelAt(pin.net, cycle);
      if (pin.role !== 'enable' || level !== (pin.activeLow ? HIGH : LOW)) return [];
      const text = `${pinLabel({ part: part.name, pin: pin.name })} is ${levelWord(level)}, which turns the outputs off.`;
      return { text, because: [this.explain(pin.net, cycle)] };
    });
  }

  private partNamed(name: string | undefined): PartLayout {
    const { parts } = this.board.layout;
    return parts[parts.findIndex((part) => part.name === name)];
  }

  private placeOfLastEdge(net: number, cycle: Cycle): Omit<Cause, 'text' | 'because'> {
    const edge = this.lastEdge(net, cycle);
    return edge === undefined ? {} : { cycle: edge.cycle, ...linesOf(this.board, edge.origin) };
  }

  private explainDriver(driver: { part?: string; pin: string }, net: number, cycle: Cycle): Cause {
    const level = this.board.edges.levelAt(net, cycle);
    if (driver.part === undefined) return this.explainChipPin(driver.pin, net, level, cycle);
    const part = this.partNamed(driver.part);
    const pin = part.pins[part.pins.findIndex(({ name }) => name === driver.pin)];
    const statement = `${pinLabel(driver)} is ${levelWord(level)}`;
    const output = { part, pin, index: Number(/\d+$/.exec(pin.name)?.[0]), cycle, statement, level };
    if (pin.role !== 'output') return { text: `${statement}.`, ...this.placeOfLastEdge(net, cycle), because: [] };

    const disabled = this.explainEnables(part, cycle);
    if (disabled.length > 0) return { text: `${statement}: the ${part.title} is not enabled.`, because: disabled };
    if (part.type === 'max7219') return explainMax7219(this, output);
    if (part.registers.some(({ name }) => name === 'shift')) return explainRegister(this, output);
    return part.type === '74hc138' ? this.explainDecoder(output) : this.explainChannel(output);
  }

  private explainChipPin(pin: string, net: number, level: Level, cycle: Cycle): Cause {
    if (!pin.startsWith('P')) return { text: `It is wired to ${pin}.`, because: [] };
    const [, port, bit] = pin;
    const edge = this.lastEdge(net, cycle);
    const cause =
      level === FLOATING
        ? `is an input, since bit ${bit} of DDR${port} is 0`
        : edge === undefined
          ? `has been ${levelWord(level)} for longer than the trace reaches`
          : `was set ${levelWord(level)}${edge.origin === 0 ? ' by the hardware' : ''} at ${timeOf(this.board, edge.cycle)}`;
    return { text: `\`${pin}\` ${cause}.`, ...this.placeOfLastEdge(net, cycle), because: [] };
  }

  private explainDecoder({ part, cycle, statement }: Output): Cause {
    const inputs = part.pins.filter(({ role }) => role === 'input');
    const bits = inputs.map(({ net }) => Number(this.board.edges.levelAt(net, cycle) === HIGH));
    const address = bits.reduce((sum, bit, place) => sum + (bit << place), 0);
    const text = `${statement}: the inputs C, B and A are ${bits.toReversed().join('')}, which selects Y${address}.`;
    return { text, because: inputs.map(({ net }) => this.explain(net, cycle)) };
  }

  /** A transistor, or one channel of a driver. */
  private explainChannel({ part, index, cycle, statement, level }: Output): Cause {
    const input = part.pins.filter(({ role }) => role === 'input')[index];
    const inputLevel = this.board.edges.levelAt(input.net, cycle);
    const isLate = level !== FLOATING && inputLevel !== (input.activeLow ? LOW : HIGH);
    const label = pinLabel({ part: part.name, pin: input.name });
    const effect = isLate
      ? `but the ${part.title} has not turned off yet`
      : `which turns it ${level === FLOATING ? 'off' : 'on'}`;
    return {
      text: `${statement}: ${label} is ${levelWord(inputLevel)}, ${effect}.`,
      because: [this.explain(input.net, cycle)],
    };
  }
}
