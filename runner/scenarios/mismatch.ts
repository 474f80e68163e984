import type { Snapshot } from '../../project/scenarios/scenario';
import type { ScenarioFailure } from '../../protocol/scenario-results';

/** How an expectation was not met. */
export interface Mismatch extends Pick<ScenarioFailure, 'message' | 'expected' | 'actual' | 'detail'> {
  /** What would meet it, where that can be written for the user. */
  readonly snapshot?: Snapshot['value'];
}
