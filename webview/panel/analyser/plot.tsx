import type {
  TargetedKeyboardEvent,
  TargetedMouseEvent,
  TargetedPointerEvent,
  TargetedWheelEvent,
  VNode,
} from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { formatHex } from '../format';
import { useBoard } from '../host/board-context';
import { useTheme } from '../widgets/canvas';
import type { Lane } from './lanes';
import { eventsOn, neighbour, pickAt, type Picked } from './picking';
import type { Scope } from './scope';
import { paintWaveforms, readWaveformTheme } from './waveform-painter';

const KEYS =
  'Left and Right pan, plus and minus zoom, Up and Down choose a lane, comma and full stop go from edge to edge, ' +
  'Enter opens the line, Home shows the latest.';
/** In CSS pixels. A pointer that moves less has clicked. */
const LEAST_DRAG = 4;
const WHEEL_PIXELS_TO_DOUBLE = 240;

interface PlotProps {
  scope: Scope;
  lanes: readonly Lane[];
  ticks: readonly number[];
  width: number;
  laneHeight: number;
  picked?: Picked;
  onPicked: (picked: Picked | undefined) => void;
}

/** The waveforms, and what mouse and keys do to them. */
export function Plot({ scope, lanes, ticks, width, laneHeight, picked, onPicked }: PlotProps): VNode {
  const board = useBoard();
  const { layout, snapshot, view, connection } = board;
  const { trace, frame, anchor } = scope;
  const canvas = useRef<HTMLCanvasElement>(null);
  const drag = useRef<{ x: number; scope: Scope; hasMoved: boolean }>(null);
  const theme = useTheme(readWaveformTheme);
  const [chosenLane, setLane] = useState(1);
  const laneIndex = Math.min(chosenLane, lanes.length - 1);

  useLayoutEffect(() => {
    if (!canvas.current) return;
    const gridLines = ticks.map((seconds) => anchor + seconds * snapshot.clockHz);
    const range = { from: scope.cycleAt(0), span: frame.span };
    paintWaveforms(canvas.current, {
      trace,
      lanes,
      vectors: layout.vectors,
      ...range,
      gridLines,
      width,
      laneHeight,
      theme,
    });
  }, [trace, frame.offset, frame.span, lanes.length, width, laneHeight, theme]);

  const positionOf = ({ clientX, currentTarget }: TargetedMouseEvent<HTMLElement>): number =>
    (clientX - currentTarget.getBoundingClientRect().left) / width;

  function pick(index: number, cycle: number, opensSource: boolean): void {
    setLane(index);
    if (!board.isLive) return;
    if (snapshot.state === 'running') scope.hold();
    pickAt(board, lanes[index], trace, cycle, (found) => {
      onPicked(found);
      if (opensSource && found.source) connection.act('openSource', found.source);
    });
  }

  function pickNext(direction: number): void {
    const isInView = picked && picked.cycle >= trace.from && picked.cycle <= trace.to;
    const cycle = neighbour(
      eventsOn(lanes[laneIndex], trace),
      isInView ? picked.cycle : -direction * Infinity,
      direction,
    );
    if (cycle !== undefined) pick(laneIndex, cycle, false);
  }

  function onKeyDown(event: TargetedKeyboardEvent<HTMLElement>): void {
    const pivot = picked ? scope.positionOf(picked.cycle) : 0.5;
    const zoom = (factor: number) => () => scope.zoom(factor, pivot >= 0 && pivot <= 1 ? pivot : 0.5);
    const actions: Record<string, (() => void) | undefined> = {
      ArrowLeft: () => scope.pan(-0.2),
      ArrowRight: () => scope.pan(0.2),
      ArrowUp: () => setLane(Math.max(0, laneIndex - 1)),
      ArrowDown: () => setLane(Math.min(lanes.length - 1, laneIndex + 1)),
      '+': zoom(0.5),
      '=': zoom(0.5),
      '-': zoom(2),
      ',': () => pickNext(-1),
      '.': () => pickNext(1),
      Enter: () => picked?.source && connection.act('openSource', picked.source),
      Escape: () => onPicked(undefined),
      Home: () => scope.showLatest(),
    };
    const action = event.ctrlKey || event.metaKey || event.altKey ? undefined : actions[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  }

  function onWheel(event: TargetedWheelEvent<HTMLElement>): void {
    event.preventDefault();
    const { deltaX, deltaY, shiftKey } = event;
    if (shiftKey || Math.abs(deltaX) > Math.abs(deltaY)) scope.pan((deltaX || deltaY) / width);
    else scope.zoom(2 ** (deltaY / WHEEL_PIXELS_TO_DOUBLE), positionOf(event));
  }

  function onPointerMove({ clientX }: TargetedPointerEvent<HTMLElement>): void {
    const start = drag.current;
    if (!start) return;
    start.hasMoved ||= Math.abs(clientX - start.x) >= LEAST_DRAG;
    if (start.hasMoved) start.scope.pan((start.x - clientX) / width);
  }

  function onPointerUp(event: TargetedPointerEvent<HTMLElement>): void {
    if (!drag.current || drag.current.hasMoved) return;
    const index = Math.floor((event.clientY - event.currentTarget.getBoundingClientRect().top) / laneHeight);
    pick(Math.max(0, Math.min(lanes.length - 1, index)), scope.cycleAt(positionOf(event)), true);
  }

  const line = (kind: string, cycle: number): VNode => <i class={kind} style={{ '--at': scope.positionOf(cycle) }} />;
  return (
    <div
      class="plot"
      role="application"
      tabIndex={0}
      aria-label={`Waveforms. ${KEYS}`}
      data-from={trace.from}
      data-to={trace.to}
      data-bytes={trace.transfers.map(({ sent, bits }) => formatHex(sent, bits)).join(' ')}
      onKeyDown={onKeyDown}
      onWheel={onWheel}
      onPointerDown={(event) => {
        if (event.button !== 0) return;
        event.currentTarget.setPointerCapture(event.pointerId);
        drag.current = { x: event.clientX, scope, hasMoved: false };
      }}
      onPointerMove={onPointerMove}
      onPointerUp={onPointerUp}
      onLostPointerCapture={() => (drag.current = null)}
    >
      <canvas ref={canvas} aria-hidden="true" />
      <ChosenLane index={laneIndex} label={lanes[laneIndex].label} />
      {snapshot.state === 'paused' && line('marker now', snapshot.cycles)}
      {picked && line('marker picked', picked.cycle)}
      {view.cursors?.map((offset) => line('marker cursor', anchor + offset))}
    </div>
  );
}

/** The lane that the keys act on. */
function ChosenLane({ index, label }: { index: number; label: string }): VNode {
  const element = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    if (element.current?.parentElement?.matches(':focus-visible')) element.current.scrollIntoView({ block: 'nearest' });
  }, [index]);
  return (
    <i ref={element} class="chosen-lane" style={{ '--index': index }}>
      <span class="unseen" aria-live="polite">
        {label}
      </span>
    </i>
  );
}
