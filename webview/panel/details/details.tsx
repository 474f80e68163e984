import './details.css';
import type { TargetedKeyboardEvent, VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { useBoard } from '../host/board-context';
import type { TabName } from '../host/view-state';
import { AnalogInputs } from './analog-inputs';
import { Findings, worstFirst } from './findings';
import { MeasurementTables } from './measurements';
import { SerialMonitor, useSerialLog } from './serial-monitor';
import { TransferList } from './transfer-list';
import { Why } from './why';

/** The tabs under, or beside, the board. */
export function Details(): VNode {
  const { layout, snapshot, view, changeView } = useBoard();
  const section = useRef<HTMLElement>(null);
  const serialLog = useSerialLog();
  const pages: Record<TabName, VNode | false> = {
    Findings: <Findings />,
    Why: layout.displays.length > 0 && <Why />,
    Transfers: <TransferList />,
    Measurements: <MeasurementTables />,
    Serial: <SerialMonitor log={serialLog} />,
    Analog: layout.analogChannels > 0 && <AnalogInputs />,
  };
  const tabs = (Object.keys(pages) as TabName[]).filter((name) => pages[name]);
  const open = tabs.includes(view.tab) ? view.tab : tabs[0];
  const [worst] = worstFirst(snapshot.findings);

  /** In a low panel, little but the tabs themselves may be in view. */
  function choose(tab: TabName): void {
    changeView({ tab });
    section.current?.scrollIntoView({ block: 'nearest' });
  }

  function onKeyDown(event: TargetedKeyboardEvent<HTMLElement>): void {
    const at = tabs.indexOf(open);
    const target = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
    if (target === undefined) return;
    event.preventDefault();
    const index = (target + tabs.length) % tabs.length;
    choose(tabs[index]);
    event.currentTarget.querySelectorAll('button')[index].focus();
  }

  return (
    <section class="details" aria-label="Details" ref={section}>
      <div role="tablist" aria-label="Details" onKeyDown={onKeyDown}>
        {tabs.map((name) => (
          <button
            role="tab"
            id={`tab-${name}`}
            aria-selected={name === open}
            aria-controls="tab-page"
            tabIndex={name === open ? 0 : -1}
            onClick={() => choose(name)}
          >
            {name}
            {name === 'Findings' && worst && <span class={`badge ${worst.severity}`}>{snapshot.findings.length}</span>}
            {name === 'Serial' && snapshot.serialBytesSent > view.serialClearedAt && (
              <span class="dot" title="Has output" />
            )}
          </button>
        ))}
      </div>
      <div key={open} role="tabpanel" id="tab-page" aria-labelledby={`tab-${open}`} tabIndex={0}>
        {pages[open]}
      </div>
    </section>
  );
}
