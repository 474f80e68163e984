import { UserError } from '../../project/problem';
import type { Circuit } from '../../project/project';
import type { Origin } from '../mcu/core/call-stack';
import type { Mcu } from '../mcu/mcu';
import { MCU_PIN_COUNT, mcuPinIndex, type PinBus } from '../mcu/pin-bus';
import { installModel } from '../parts/models';
import { statefulGroup, type Stateful } from '../stateful';
import type { Cycle } from '../units';
import { WORD_BITS } from './bits';
import { BoardSignals } from './board-signals';
import { findChains } from './chains';
import { Circuitry } from './circuitry';
import { InputWord } from './input-word';
import type { NetWord } from './net-word';
import { Netlist } from './netlist';
import { PartSocket } from './part-socket';
import type { Settler } from './settler';
import { ShiftBank, type ShiftActivity } from './shift-bank';
import { ShiftLane } from './shift-lane';

type State = readonly [mcuLevels: number, rest: unknown];

/** The MCU's surroundings: its parts, and the nets between them. The MCU's own state is saved apart from it. */
export class Board implements PinBus, Stateful<State> {
  readonly signals = new BoardSignals();
  readonly netlist: Netlist;
  readonly circuitry: Circuitry;
  readonly mcu: Mcu;
  readonly chains: readonly (readonly string[])[];
  /** By part. */
  readonly sockets: readonly PartSocket[];
  private readonly settler: Settler;
  private readonly mcuOutputs: NetWord;
  /** The MCU's pins whose net something else can drive too. */
  private readonly sharedMcuPins: InputWord;
  private readonly resetSwitch: NetWord;
  private readonly openBanks = new Map<string, ShiftBank>();
  private readonly banks: ShiftBank[] = [];
  private readonly members: Stateful;
  private lane: ShiftLane | undefined = undefined;
  private mcuLevels = 0;

  constructor(circuit: Circuit, createMcu: (bus: PinBus) => Mcu, ringRecords?: number) {
    const netlist = (this.netlist = new Netlist(circuit));
    const circuitry = (this.circuitry = new Circuitry(netlist, this.signals, () => this.mcu.core.cycles, ringRecords));
    this.settler = circuitry.settler;
    this.mcu = createMcu(this);

    const mcuNets = new Array<number>(MCU_PIN_COUNT).fill(-1);
    for (const pin of circuit.chip.pins) mcuNets[mcuPinIndex(pin)] = netlist.netOf(pin);
    this.mcuOutputs = circuitry.createWord(mcuNets);
    this.resetSwitch = circuitry.createWord([netlist.netOf('RESET')]);
    this.sharedMcuPins = new InputWord(this.settler);
    this.sockets = circuit.parts.map((part, index) => new PartSocket(this, part, index));
    // In chain order, so that a bank's stages follow one another as the bits do.
    const chained = (this.chains = findChains(circuit, netlist)).flat().map((part) => this.socketOf(part));
    for (const socket of new Set([...chained, ...this.sockets])) installModel(socket, socket.part);
    for (const bank of this.banks) bank.wireData();

    const sharedNets = mcuNets.map((net) => (net >= 0 && circuitry.isShared(net) ? net : -1));
    circuitry.listen(this.sharedMcuPins, 'high', sharedNets);
    // One edge halts the chip and the other starts it. At power-up, the power-on reset takes the place of this one.
    const { core } = this.mcu;
    const resetInput = circuitry.watch([netlist.netOf('RESET')], 'sunk', () => core.requestReset('external'));
    core.isHeldInReset = () => resetInput.levels !== 0;
    this.members = statefulGroup([circuitry, ...this.banks]);
  }

  /** Call it once, when all observers are listening, and before the MCU is powered. */
  powerOn(): void {
    this.circuitry.powerOn();
    // The bank with the most stages gets the most edges.
    const banks = this.banks.toSorted((first, second) => second.stages.length - first.stages.length);
    this.lane = banks.map((bank) => new ShiftLane(this.mcuOutputs, bank)).find(({ mask }) => mask !== 0);
    this.settle(0, 0);
  }

  drive(outputs: number, high: number, cycle: Cycle): void {
    const { mcuOutputs, settler, lane } = this;
    const toggled = high ^ mcuOutputs.high;
    if (outputs !== mcuOutputs.driven || (toggled & ~(outputs & mcuOutputs.plainMask)) !== 0) {
      mcuOutputs.drive(outputs, high);
      this.settle(cycle, this.mcu.pinOrigin);
      return;
    }
    this.signals.origin = this.mcu.pinOrigin;
    settler.wave++;
    if (lane !== undefined && (toggled & ~lane.mask) === 0) lane.flip(toggled, cycle);
    else mcuOutputs.flip(toggled, cycle);
    if (settler.isAwake) settler.settle(cycle);
    this.reportMcuLevels(cycle);
  }

  isOnlyDriver(pin: number): boolean {
    return !this.circuitry.isShared(this.mcuOutputs.nets[pin]);
  }

  settle(cycle: Cycle, origin: Origin): void {
    this.signals.origin = origin;
    this.settler.wave++;
    this.settler.settle(cycle);
    this.reportMcuLevels(cycle);
  }

  private reportMcuLevels(cycle: Cycle): void {
    const { mcuOutputs, signals } = this;
    const levels = mcuOutputs.ones | this.sharedMcuPins.levels;
    const moved = levels ^ this.mcuLevels;
    if (moved === 0) return;
    this.mcuLevels = levels;
    const movedInputs = moved & ~(mcuOutputs.driven | mcuOutputs.homeMask);
    if (movedInputs !== 0) signals.mcuInputsMoved.emit(movedInputs, cycle);
    this.mcu.setPinLevels(levels, cycle);
  }

  socketOf(part: string): PartSocket {
    const socket = this.sockets.find((candidate) => candidate.part.name === part);
    if (socket === undefined) throw new UserError('invalid', `There is no part "${part}" on this board.`);
    return socket;
  }

  shiftActivity(part: number): ShiftActivity {
    const [activity] = this.banks.flatMap((bank) => bank.activityOf(part) ?? []);
    return activity;
  }

  /** Between runs. */
  press(part: string, isPressed: boolean): void {
    const { contact } = this.socketOf(part);
    if (contact === undefined) throw new UserError('invalid', `"${part}" is not a button, so it cannot be pressed.`);
    this.circuitry.setContact(contact, isPressed);
    this.settle(this.mcu.core.cycles, 0);
    this.mcu.core.finishStep();
  }

  /** A pulse on the RESET net, between runs. */
  reset(): void {
    for (const driven of [1, 0]) {
      this.resetSwitch.drive(driven, 0);
      this.settle(this.mcu.core.cycles, 0);
    }
    this.mcu.reset();
  }

  /** A bank with room for one more stage of this length on this clock. */
  bankFor(clockNet: number, bits: number): ShiftBank {
    const key = `${clockNet} ${bits}`;
    const open = this.openBanks.get(key);
    if (open !== undefined && open.stages.length < WORD_BITS) return open;
    const bank = new ShiftBank(this.circuitry, this.signals, clockNet, bits);
    this.openBanks.set(key, bank);
    this.banks.push(bank);
    return bank;
  }

  saveState(): State {
    return [this.mcuLevels, this.members.saveState()];
  }

  restoreState([mcuLevels, members]: State): void {
    this.mcuLevels = mcuLevels;
    this.members.restoreState(members);
  }
}
