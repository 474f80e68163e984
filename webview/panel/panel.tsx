import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { Analyser } from './analyser/analyser';
import { BareChip } from './chain/bare-chip';
import { Chain } from './chain/chain';
import { traceWiring } from './chain/wiring';
import { Details } from './details/details';
import { signModules } from './display/leds';
import { Stage } from './display/stage';
import { BoardContext } from './host/board-context';
import type { Connection } from './host/connection';
import type { Run, Session, SessionState } from './host/session';
import { Store, useStore } from './host/store';
import type { ViewStore } from './host/view-state';
import { Toolbar } from './toolbar/toolbar';
import { FailureNotice, IdleNotice, Welcome } from './welcome';

/** A display this much wider than it is tall gets the panel's whole width. */
const WIDE_ASPECT = 1.7;

interface PanelProps {
  connection: Connection;
  session: Session;
  views: ViewStore;
}

export function Panel({ connection, session, views }: PanelProps): VNode {
  const { run, idle } = useStore(session);
  return (
    <main class="panel" data-state={idle ?? run?.snapshot.state}>
      <FailureNotice connection={connection} />
      {run && <RunView key={run.number} run={run} idle={idle} connection={connection} views={views} />}
      {!run && idle && <Welcome connection={connection} isBuilding={idle === 'building'} />}
    </main>
  );
}

interface RunViewProps extends Omit<PanelProps, 'session'> {
  run: Run;
  idle: SessionState['idle'];
}

function RunView({ run, idle, connection, views }: RunViewProps): VNode {
  const { layout } = run;
  const view = useStore(views);
  const lasting = useMemo(
    () => ({ wiring: traceWiring(layout), pointedNets: new Store<readonly number[]>([]) }),
    [layout],
  );
  const hasStage = layout.displays.length > 0 || layout.parts.some((part) => part.button);
  const isWide =
    signModules(layout).length > 0 ||
    layout.displays.some(({ rows, columns }) => columns > 8 && columns / rows > WIDE_ASPECT);
  return (
    <BoardContext.Provider value={{ ...run, ...lasting, connection, isLive: !idle, view, changeView: views.change }}>
      <Toolbar isBuilding={idle === 'building'} />
      {idle && <IdleNotice isBuilding={idle === 'building'} />}
      <div class="instruments">
        <div class={`board ${hasStage ? '' : 'no-stage'} ${isWide ? 'wide-display' : ''}`}>
          {hasStage && <Stage />}
          {layout.parts.length > 0 ? <Chain /> : <BareChip />}
        </div>
        <Analyser />
        <Details />
      </div>
    </BoardContext.Provider>
  );
}
