import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { BoardContext, useBoard } from '../host/board-context';
import { showsInstant } from '../host/changed-bits';

/** At speed, a card shows samples of bits that change thousands of times a second. A few a second say as much. */
const SAMPLE_MILLISECONDS = 250;

/**
 * Renders a card only when it has something new to show: a long chain has thousands of cells. A stop reaches every
 * card; a run reaches those that are scrolled into view, each at its own moment so that no frame has to render all.
 */
export function CardSlot({ order, children }: { order: number; children: ComponentChildren }): VNode {
  const board = useBoard();
  const { snapshot, isLive } = board;
  const slot = useRef<HTMLDivElement>(null);
  const [isInView, setInView] = useState(true);

  useLayoutEffect(() => {
    const observer = new IntersectionObserver((entries) => setInView(entries[entries.length - 1].isIntersecting));
    if (slot.current) observer.observe(slot.current);
    return () => observer.disconnect();
  }, []);

  const isStill = snapshot.state === 'paused' || !isLive;
  const sample = showsInstant(snapshot) ? snapshot : Math.floor(performance.now() / SAMPLE_MILLISECONDS + order / 3);
  const card = useMemo(
    () => <BoardContext.Provider value={board}>{children}</BoardContext.Provider>,
    [isStill ? snapshot : isInView && sample],
  );
  return (
    <div class="link-and-card" ref={slot}>
      {card}
    </div>
  );
}
