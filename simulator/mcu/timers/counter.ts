import type { Hardware } from '../blocks/hardware';
import { Peripheral } from '../blocks/peripheral';

interface CounterState {
  count: number;
  isDown: boolean;
  /** Writing TCNTn blocks any compare match at the next tick. */
  isBlocked: boolean;
  top: number;
  isDualSlope: boolean;
}

/**
 * TCNTn, and the arithmetic that moves it by any number of ticks at once. Whatever belongs to a value (a match, TOP,
 * BOTTOM) happens at the tick that leaves it, as in the datasheet's timing diagrams. Above TOP it runs on to MAX.
 */
export class Counter extends Peripheral<CounterState> {
  declare readonly state: CounterState;

  constructor(
    hardware: Hardware,
    readonly max: number,
  ) {
    super(hardware, { count: 0, isDown: false, isBlocked: false, top: max, isDualSlope: false });
  }

  get isAtTop(): boolean {
    const { count, top, isDown } = this.state;
    return count === top && (!isDown || top === 0);
  }

  get isAtBottom(): boolean {
    const { count, top, isDown, isDualSlope } = this.state;
    return isDualSlope && count === 0 && (isDown || top === 0);
  }

  /** The tick, counting from 1, that next leaves `value`. */
  ticksUntilLeaving(value: number): number {
    const { count, top, isDown, isDualSlope } = this.state;
    if (isDown) return value <= count ? count - value + 1 : value <= top ? count + value + 1 : Infinity;
    const end = count <= top ? top : this.max;
    if (value >= count && value <= end) return value - count + 1;
    if (value > top) return Infinity;
    return isDualSlope && count <= top ? 2 * top - count - value + 1 : end - count + value + 2;
  }

  countAfter(ticks: number): number {
    const position = this.positionAfter(ticks);
    return position < 0 ? ~position : position;
  }

  /** Moves over ticks at which nothing happens that anyone could see. */
  skip(ticks: number): void {
    if (ticks <= 0) return;
    const position = this.positionAfter(ticks);
    this.state.isDown = position < 0;
    this.state.count = position < 0 ? ~position : position;
    this.state.isBlocked = false;
  }

  /** One tick that passes TOP without seeing it. */
  missTop(): void {
    this.state.count = (this.state.count + 1) & this.max;
    this.state.isDown = this.state.isBlocked = false;
  }

  /** The count; or its complement, which is negative, when counting down. */
  private positionAfter(ticks: number): number {
    const { count, top, isDown, isDualSlope } = this.state;
    // How far the counter is into its period, which starts at 0 going up.
    let phase: number;
    if (isDown) {
      if (ticks <= count) return ~(count - ticks);
      phase = ticks - count;
    } else if (count > top) {
      if (ticks <= this.max - count) return count + ticks;
      phase = count + ticks - this.max - 1;
    } else {
      phase = count + ticks;
    }
    if (phase <= top) return phase | 0;
    if (!isDualSlope) return (phase % (top + 1)) | 0;
    if (top === 0) return 0;
    phase = (((phase - 1) % (2 * top)) + 1) | 0;
    return phase <= top ? phase : ~(2 * top - phase);
  }
}
