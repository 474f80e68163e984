/**
 * Anything that changes during a run. A saved state is plain data that shares nothing mutable with its owner: it can
 * be restored many times, and two states can be compared by deep equality. Restoring notifies nobody.
 */
export interface Stateful<State = unknown> {
  saveState(): State;
  restoreState(state: State): void;
}

/** Several things whose states are saved and restored together. */
export function statefulGroup(members: readonly Stateful[]): Stateful<readonly unknown[]> {
  return {
    saveState: () => members.map((member) => member.saveState()),
    restoreState: (states) => members.forEach((member, index) => member.restoreState(states[index])),
  };
}
