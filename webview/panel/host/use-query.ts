import { useEffect, useRef, useState } from 'preact/hooks';
import { useBoard } from './board-context';

export interface Query<Answer> {
  /** The latest answer, which stays while the next one is fetched. */
  readonly answer?: Answer;
  readonly failure?: string;
}

interface Queue<Answer> {
  isBusy: boolean;
  next?: () => Promise<Answer>;
}

/** Fetches whenever `inputs` change. One fetch is under way at a time, and only the newest waits behind it. */
export function useQuery<Answer>(fetch: () => Promise<Answer>, inputs: readonly unknown[]): Query<Answer> {
  const { isLive } = useBoard();
  const [query, setQuery] = useState<Query<Answer>>({});
  const queue = useRef<Queue<Answer>>({ isBusy: false }).current;

  async function drain(): Promise<void> {
    queue.isBusy = true;
    for (let next = queue.next; next; next = queue.next) {
      queue.next = undefined;
      try {
        setQuery({ answer: await next() });
      } catch (error) {
        setQuery(({ answer }) => ({ answer, failure: (error as Error).message }));
      }
    }
    queue.isBusy = false;
  }

  useEffect(() => {
    queue.next = isLive ? fetch : undefined;
    if (!queue.isBusy) void drain();
    return () => {
      queue.next = undefined;
    };
  }, [isLive, ...inputs]);

  return isLive ? query : { answer: query.answer };
}

/** A value that changes at each stop, and a few times a second while the firmware runs. */
export function useSlowPulse(milliseconds: number): string {
  const { state, cycles } = useBoard().snapshot;
  return `${state} ${state === 'paused' ? cycles : Math.floor(performance.now() / milliseconds)}`;
}
