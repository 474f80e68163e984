import type { Snapshot } from '../../../protocol/snapshot';

export type Registers = Snapshot['registers'];

/** The parts' registers at the last stop, and at the one before it. */
export interface RegisterHistory {
  readonly cycles: number;
  readonly registers: Registers;
  readonly before?: Registers;
}

/** At this speed or below, an eye follows single rows and bits. */
const SLOW_MOTION = 0.01;

/** Whether the present instant can be seen, and not only the blur of many. */
export function showsInstant({ state, speed }: Snapshot): boolean {
  return state === 'paused' || (speed !== 'max' && speed <= SLOW_MOTION);
}

/** The history after a stop. A second snapshot of the same stop leaves it as it is. */
export function recordStop(history: RegisterHistory | undefined, { cycles, registers }: Snapshot): RegisterHistory {
  return history?.cycles === cycles ? history : { cycles, registers, before: history?.registers };
}

/** The history in slow motion, where the latest change stays marked until the next. */
export function recordChange(history: RegisterHistory | undefined, snapshot: Snapshot): RegisterHistory {
  const isSame = history && String(history.registers) === String(snapshot.registers);
  return isSame ? history : recordStop(history, snapshot);
}
