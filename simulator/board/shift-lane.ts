import type { Cycle } from '../units';
import type { NetWord } from './net-word';
import type { ShiftBank } from './shift-bank';

/**
 * The MCU's clock and data pins, where they go to one bank and nowhere else. Nine in ten pin changes are theirs, so
 * they are handed to the bank directly, with the result that the nets and the queues would give.
 */
export class ShiftLane {
  /** The MCU's pins that take this way. */
  readonly mask: number;
  private readonly clockMask: number;
  private readonly dataMask: number;
  /** The stages that the data pin feeds. */
  private readonly stages: number;

  constructor(
    private readonly mcuOutputs: NetWord,
    private readonly bank: ShiftBank,
  ) {
    const data = mcuOutputs.bitHeardOnlyBy(bank.data);
    this.clockMask = mcuOutputs.bitHeardOnlyBy(bank.clock)?.mask ?? 0;
    this.dataMask = data?.mask ?? 0;
    this.stages = data?.pins ?? 0;
    this.mask = this.clockMask | this.dataMask;
  }

  /** `pins` are within `mask`, and driven. */
  flip(pins: number, cycle: Cycle): void {
    const { bank } = this;
    const movedData = (pins & this.dataMask) === 0 ? 0 : this.stages;
    this.mcuOutputs.flipUnsent(pins, cycle);
    bank.data.levels ^= movedData;
    if ((pins & this.clockMask) === 0) return;
    bank.clock.levels ^= 1;
    bank.onEdge(movedData, cycle);
  }
}
