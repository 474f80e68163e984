import { describePeripherals, type RegisterView } from '../../simulator/mcu/describe-peripherals';
import type { Mcu } from '../../simulator/mcu/mcu';
import type { Inspector, NumberFormat, Shown } from '../inspection/inspection';
import { group } from './group';

/** Each peripheral in words, with its registers and their named bits. Registers and bits can be set. */
export function peripheralVariables(mcu: Mcu, inspector: Inspector, format: NumberFormat): Shown[] {
  return describePeripherals(mcu).map(({ name, summary, registers }) =>
    group(name, summary, () => registers.map((register) => inspector.evaluate(register.name, { format }))),
  );
}
