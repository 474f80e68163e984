import type { Signal } from '../../signal';
import type { Cycle } from '../../units';
import type { Hardware } from '../blocks/hardware';
import type { PinInputs } from '../gpio/pin-inputs';
import type { Pins } from '../gpio/pins';
import type { Power } from '../system/power';
import type { SystemClock } from '../system/system-clock';
import { Prescaler } from './prescaler';
import { Timer } from './timer';
import { attachExternalClock, InputCapture } from './timer-inputs';
import { TimerLayout } from './timer-layout';
import { TimerRegisters } from './timer-registers';
import { attachWatchCrystal } from './watch-crystal';

export interface TimerSurroundings {
  readonly clock: SystemClock;
  readonly power: Power;
  readonly pins: Pins;
  readonly inputs: PinInputs;
  readonly comparatorChanged: Signal<Cycle>;
}

/** Timer0, Timer1 and Timer2, with what clocks them. */
export function attachTimers(hardware: Hardware, surroundings: TimerSurroundings): TimerRegisters[] {
  const { clock, power, pins, inputs, comparatorChanged } = surroundings;
  const { registers } = hardware;
  const shared = new Prescaler(hardware, registers.bit('PSRSYNC', 'PSR10'), power.domains.io);
  const own = new Prescaler(hardware, registers.bit('PSRASY', 'PSR2'), power.domains.timer2);
  const timers = ([0, 1, 2] as const).map((index) => {
    const layout = new TimerLayout(registers, index);
    const timer = new Timer(hardware, layout, power.domains[`timer${index}`], index === 2 ? own : shared, pins);
    const timerRegisters = new TimerRegisters(hardware, timer);
    if (index !== 2) attachExternalClock(hardware, timer, inputs);
    if (timer.capture) new InputCapture(hardware, timer, timer.capture, inputs, comparatorChanged);
    return timerRegisters;
  });
  attachWatchCrystal(hardware, own, clock);
  return timers;
}
