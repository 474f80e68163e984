import type { Cycle, DataAddress } from '../../units';
import type { Hardware } from '../blocks/hardware';
import { Peripheral } from '../blocks/peripheral';
import type { Timer } from './timer';

/** A timer's registers. Those of 16 bits go through TEMP, so that both halves belong to one moment. */
export class TimerRegisters extends Peripheral<{ temp: number }> {
  /** By the address of the low byte. */
  readonly values = new Map<DataAddress, (cycle: Cycle) => number>();

  constructor(
    hardware: Hardware,
    readonly timer: Timer,
  ) {
    super(hardware, { temp: 0 });
    this.attachControl();
    this.attachValue(
      `TCNT${timer.layout.index}`,
      (cycle) => timer.countAt(cycle),
      (count, cycle) => timer.setCount(count, cycle),
    );
    for (const unit of timer.units) {
      this.attachValue(
        `OCR${unit.layout.suffix}`,
        () => unit.state.buffer,
        (value, cycle) => timer.setCompare(unit, value, cycle),
      );
    }
    if (timer.capture) {
      this.attachValue(
        'ICR1',
        () => timer.state.captured,
        (value, cycle) => timer.setTopRegister(value, cycle),
      );
    }
    // An edge on ICP1 sets ICF1, so the register that holds it is left to the default promise, `pins`.
    const flags = timer.overflow.flag.address;
    if (flags !== hardware.registers.bit('ICF1').address) hardware.core.io.onRead(flags, { changesWith: 'events' });
  }

  private attachControl(): void {
    const { hardware, timer } = this;
    const { core, registers } = hardware;
    const { layout, domain } = timer;
    const configure = (_: number, cycle: Cycle): void => {
      timer.configure(cycle, core.origin());
      if (layout.waveform.kind === 'reserved' && layout.clockSource !== 0) {
        hardware.reportUnmodelled(`Timer ${layout.index} in the reserved mode ${layout.mode.value}`);
      }
    };
    registers.onStoreOf([...layout.mode.bits, ...layout.clockSelect.bits], configure, domain);
    for (const unit of timer.units) {
      registers.onOneWritten(unit.layout.force, (cycle) => timer.forceCompare(unit, cycle, core.origin()), domain);
    }
  }

  private attachValue(
    name: string,
    read: (cycle: Cycle) => number,
    write: (value: number, cycle: Cycle) => void,
  ): void {
    const { state, timer } = this;
    const { io } = this.hardware.core;
    const { isWide } = timer.layout;
    const low = this.hardware.registers.address(name);
    const changesWith = name.startsWith('TCNT') ? 'time' : 'pins';
    this.values.set(low, read);

    io.onWrite(low, (value, cycle) => {
      if (timer.domain.isPowered) write((state.temp << 8) | value, cycle);
    });
    if (isWide) io.onWrite(low + 1, (value) => (state.temp = value));
    const peek = (cycle: Cycle): number => read(cycle) & 0xff;
    if (isWide && !name.startsWith('OCR')) {
      io.onRead(low, { peek, afterRead: (cycle) => (state.temp = read(cycle) >> 8), changesWith });
      io.onRead(low + 1, { peek: () => state.temp, changesWith: 'time' });
    } else {
      io.onRead(low, { peek, changesWith });
      if (isWide) io.onRead(low + 1, { peek: (cycle) => read(cycle) >> 8, changesWith });
    }
  }
}
