import { describePeripherals } from '../../simulator/mcu/describe-peripherals';
import type { Mcu } from '../../simulator/mcu/mcu';
import type { Inspector, NumberFormat, Shown } from '../inspection/inspection';
import { group } from './group';

/** Each peripheral in words, with its registers and their named bits. Registers and bits can be set. */
export function peripheralVariables(mcu: Mcu, inspector: Inspector, format: NumberFormat): Shown[] {
  // With `$`, a name means the hardware even where the firmware has a variable of that name.
  const show = (name: string): Shown => ({ ...inspector.evaluate(`$${name}`, { format }), name });
  return describePeripherals(mcu).map(({ name, summary, registers }) =>
    group(name, summary, () => registers.map((register) => show(register.name))),
  );
}
