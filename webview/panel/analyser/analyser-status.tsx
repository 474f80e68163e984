import type { VNode } from 'preact';
import { formatCount, formatCycleTime, formatDuration, formatFrequency } from '../format';
import { useBoard } from '../host/board-context';
import { RewindButton, SourceLinks } from '../widgets/buttons';
import type { Picked } from './picking';

/** Under the lanes: what the cursors measure, and the edge or byte that was picked. */
export function AnalyserStatus({ picked, warning }: { picked?: Picked; warning?: string }): VNode {
  const { snapshot, view } = useBoard();
  const cycles = view.cursors && Math.abs(view.cursors[1] - view.cursors[0]);
  return (
    <div class="analyser-status" role="status">
      {warning && <span class="warning">{warning}</span>}
      {cycles !== undefined && (
        <span data-readout="cursors">
          A to B <b>{formatDuration(cycles / snapshot.clockHz)}</b>
          {cycles > 0 && <b>{formatFrequency(snapshot.clockHz / cycles)}</b>}
          {formatCount(cycles)} {cycles === 1 ? 'cycle' : 'cycles'}
        </span>
      )}
      {picked && (
        <span data-readout="picked" data-cycle={picked.cycle}>
          <b>{picked.text}</b> at {formatCycleTime(picked.cycle, snapshot)}
          <SourceLinks {...picked} />
          {picked.cycle < snapshot.cycles && <RewindButton cycle={picked.cycle}>Rewind</RewindButton>}
        </span>
      )}
    </div>
  );
}
