import { Signal } from '../../signal';
import type { Cycle } from '../../units';
import type { Interrupts } from '../core/interrupts';
import type { Hardware } from './hardware';
import type { RegisterBit, WriteGate } from './register-map';

/** Each by its names in the two families. */
export interface InterruptNames {
  readonly vector: readonly string[];
  readonly flag: readonly string[];
  readonly enable: readonly string[];
}

/** A flag that only its peripheral changes. It asks for its interrupt for as long as it and its enable bit are set. */
export class LevelFlag {
  readonly vector: number;
  readonly flag: RegisterBit;
  readonly enable: RegisterBit;
  private readonly interrupts: Interrupts;

  constructor({ core, registers }: Hardware, names: InterruptNames) {
    this.interrupts = core.interrupts;
    this.vector = registers.vector(...names.vector);
    this.flag = registers.bit(...names.flag);
    this.enable = registers.bit(...names.enable);
    registers.leaveToHardware(this.flag);
  }

  set(isSet: boolean): void {
    this.flag.set(isSet);
    this.interrupts.request(this.vector, isSet && this.enable.isSet);
  }

  /** Call it when the enable bit may have changed. */
  refresh(): void {
    this.set(this.flag.isSet);
  }
}

/** The usual flag: an event sets it, and taking its interrupt or writing a 1 to it clears it. */
export class EventFlag extends LevelFlag {
  /** It went from 0 to 1, which can trigger the ADC. */
  readonly rose = new Signal<Cycle>();

  /** Its hooks come before any that the peripheral adds later. */
  constructor(hardware: Hardware, names: InterruptNames, gate?: WriteGate) {
    super(hardware, names);
    hardware.core.interrupts.onEntry(this.vector, () => this.set(false));
    hardware.registers.onOneWritten(this.flag, () => this.set(false), gate);
    hardware.registers.onStoreOf([this.enable], () => this.refresh(), gate);
  }

  raise(cycle: Cycle): void {
    if (this.flag.isSet) return;
    this.set(true);
    this.rose.emit(cycle);
  }
}
