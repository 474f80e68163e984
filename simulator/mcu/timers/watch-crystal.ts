import type { Cycle } from '../../units';
import type { Hardware } from '../blocks/hardware';
import type { SystemClock } from '../system/system-clock';
import type { Prescaler } from './prescaler';

/** A project does not name the crystal on TOSC1 and TOSC2, and the oscillator is made for this one. */
export const WATCH_CRYSTAL_HZ = 32_768;
const BUSY_CRYSTAL_CYCLES = 2;
const BUSY_FLAGS = {
  TCNT2: 'TCN2UB',
  OCR2: 'OCR2UB',
  OCR2A: 'OCR2AUB',
  OCR2B: 'OCR2BUB',
  TCCR2: 'TCR2UB',
  TCCR2A: 'TCR2AUB',
  TCCR2B: 'TCR2BUB',
};

/** Timer2's asynchronous mode. A write takes effect at once, though its busy flag in ASSR lasts as on the chip. */
export function attachWatchCrystal(hardware: Hardware, prescaler: Prescaler, clock: SystemClock): void {
  const { core, registers } = hardware;
  const isSelected = registers.bit('AS2');
  const isExternal = registers.bit('EXCLK');
  const crystalCycles = (): number => Math.max(1, clock.hz / WATCH_CRYSTAL_HZ);
  const selectClock = (cycle: Cycle): void => prescaler.setStepCycles(isSelected.isSet ? crystalCycles() : 1, cycle);

  clock.changed.on(selectClock);
  registers.onStore(isSelected.address, (_, cycle) => {
    selectClock(cycle);
    if (isExternal.isSet) hardware.reportUnmodelled('an external clock on TOSC1');
  });
  core.io.onRead(isSelected.address, { changesWith: 'events' });

  for (const [name, flagName] of Object.entries(BUSY_FLAGS)) {
    const register = registers.find(name);
    if (!register) continue;
    const busy = registers.bit(flagName);
    const done = core.scheduler.createEvent(() => busy.set(false));
    core.wasReset.on(() => done.cancel());
    registers.leaveToHardware(busy);
    core.io.onWrite(register.address, (_, cycle) => {
      if (!isSelected.isSet) return;
      busy.set(true);
      done.at(cycle + Math.ceil(BUSY_CRYSTAL_CYCLES * crystalCycles()));
    });
  }
}
