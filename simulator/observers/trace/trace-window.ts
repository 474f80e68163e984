import type { Edge, TraceQuery, TraceWindow } from '../../../protocol/analysis';
import type { EdgeVisitor } from '../../board/edge-log';
import type { Cycle } from '../../units';
import type { ObservedBoard } from '../observed-board';
import type { InterruptLog } from '../records/interrupt-log';
import type { Transfers } from '../transfers/transfers';
import { HIGH, LOW } from '../wiring';
import { linesOf } from '../wording';
import { LaneBuilder } from './lane-builder';

const WIDEST_PIXELS = 8192;
const NARROWEST_TRANSFER_PIXELS = 4;
const EDGES_SEARCHED_FOR_TRIGGER = 10_000;

export function traceWindow(
  board: ObservedBoard,
  transfers: Transfers,
  interrupts: InterruptLog,
  query: TraceQuery,
): TraceWindow {
  const { edges } = board;
  const newest = board.mcu.core.cycles;
  const span = Math.max(query.to - query.from, 1);
  const triggeredAt = findTrigger(board, query, span);
  const from = triggeredAt === undefined ? query.from : triggeredAt - span * (query.trigger?.position ?? 0);
  const to = from + span;
  const width = Math.min(Math.max(Math.round(query.width) || 1, 1), WIDEST_PIXELS);
  const cyclesPerPixel = span / width;

  const nets = query.nets.filter((net) => isNet(board, net));
  const builders: LaneBuilder[] = [];
  for (const net of nets) builders[net] = new LaneBuilder(net, from, cyclesPerPixel, edges.levelAt(net, from));
  edges.walk(nets, Math.floor(from) + 1, to, (net, cycle, level) => builders[net].add(cycle, level));
  const most = Math.ceil(width / NARROWEST_TRANSFER_PIXELS);
  return {
    from,
    to,
    oldest: edges.oldest,
    newest,
    triggeredAt,
    lanes: nets.map((net) => builders[net].finish()),
    transfers: transfers.between(from, to, most, cyclesPerPixel * NARROWEST_TRANSFER_PIXELS),
    interrupts: interrupts.lane(from, to, cyclesPerPixel),
  };
}

export function nearestEdge(board: ObservedBoard, net: number, cycle: Cycle): Edge | undefined {
  if (!isNet(board, net)) return undefined;
  const { edges } = board;
  let nearest: Edge | undefined;
  const take: EdgeVisitor = (_net, at, level, _previous, origin) => {
    nearest = { net, cycle: at, level, ...linesOf(board, origin) };
    return true;
  };
  edges.walkBackwards([net], edges.oldest, cycle, take);
  const distance = nearest === undefined ? Infinity : cycle - nearest.cycle;
  if (distance > 0) edges.walk([net], cycle, Math.ceil(cycle + distance) - 1, take);
  return nearest;
}

function isNet({ layout }: ObservedBoard, net: number): boolean {
  return Number.isInteger(net) && net >= 0 && net < layout.nets.length;
}

function findTrigger(board: ObservedBoard, { trigger, from }: TraceQuery, span: number): Cycle | undefined {
  if (trigger === undefined || !isNet(board, trigger.net)) return undefined;
  const [left, reached] = trigger.edge === 'rising' ? [LOW, HIGH] : [HIGH, LOW];
  // An edge may float on its way, as when /OE blanks a row. Floating and coming back to the same level is no edge.
  let arrival: Cycle | undefined;
  let whole: Cycle | undefined;
  // An open drain only goes between low and floating, and a source driver between high and floating.
  let half: Cycle | undefined;
  let edgeCount = 0;
  board.edges.walkBackwards(
    [trigger.net],
    board.edges.oldest,
    from + span * trigger.position,
    (_, cycle, level, previous) => {
      if (level === reached) arrival = cycle;
      if (level === reached || previous === left) half ??= cycle;
      if (previous === left) whole = arrival;
      return whole !== undefined || ++edgeCount === EDGES_SEARCHED_FOR_TRIGGER;
    },
  );
  return whole ?? half;
}
