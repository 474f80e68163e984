import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { BoardContext, useBoard } from '../host/board-context';
import { showsInstant } from '../host/changed-bits';

/**
 * Renders a card only when it has something new to show: a long chain has thousands of cells. A stop reaches every
 * card; a run reaches those that are scrolled into view.
 */
export function CardSlot({ pulse, children }: { pulse: string; children: ComponentChildren }): VNode {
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
  const sample = showsInstant(snapshot) ? snapshot : pulse;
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
