import type { LedReading } from '../../../protocol/analysis';
import type { LedAddress } from '../../../protocol/board';
import { UserError } from '../../../project/problem';
import type { Board } from '../../board/board';
import { linkedGroups } from '../../board/groups';
import { pinLabel } from '../../board/netlist';
import { Signal } from '../../signal';
import type { DisplayReport } from '../../simulation';
import { statefulGroup, type Stateful } from '../../stateful';
import type { Cycle } from '../../units';
import { CurrentMeter } from '../currents/current-meter';
import { Loads } from '../currents/loads';
import type { ObservedCurrents, Overload } from '../observed-board';
import { Display } from './display';
import { carriersOf, ledGridsOf, type LedGrid } from './led-grid';
import { tidy } from './light-window';

/** How often a display whose lines stand still is looked at. */
const TICK_SECONDS = 0.02;

/** The light of all displays on a board, and the currents that they draw. */
export class Lights implements Stateful {
  readonly displays: readonly Display[];
  readonly currents: ObservedCurrents;
  private readonly members: Stateful;

  constructor(
    private readonly board: Board,
    supplyVolts: number,
  ) {
    const grids = ledGridsOf(board, supplyVolts);
    const loads = new Loads(board);
    const overloaded = new Signal<Overload>();
    const groups = groupsSharingPackages(board, grids);
    const meters = groups.map(() => new CurrentMeter(loads, overloaded));
    const meterOf = (grid: LedGrid): CurrentMeter => meters[groups.findIndex((group) => group.includes(grid))];
    this.displays = grids.map((grid) => new Display(grid, board, meterOf(grid)));
    this.currents = { overloaded, peaks: () => loads.peaks() };
    this.members = statefulGroup([loads, ...meters, ...this.displays]);

    const { clock, core } = board.mcu;
    const after = (cycle: Cycle): Cycle => cycle + Math.ceil(TICK_SECONDS * clock.hz);
    const tick = core.scheduler.createQuietEvent((cycle) => {
      const seconds = clock.secondsAt(cycle);
      for (const meter of meters) meter.tick(seconds);
      for (const display of this.displays) display.tick(cycle, seconds);
      tick.at(after(cycle));
    });
    if (grids.length > 0) tick.at(after(0));
  }

  display(name: string): Display {
    const display = this.displays.find(({ layout }) => layout.name === name);
    if (display === undefined) throw new UserError('invalid', `There is no display "${name}" on this board.`);
    return display;
  }

  openWindow(): () => Record<string, DisplayReport> {
    const windows = this.displays.map((display) => [display.layout.name, display.openWindow()] as const);
    return () => Object.fromEntries(windows.map(([name, close]) => [name, close()]));
  }

  readLed(led: LedAddress): LedReading {
    const { display, index, place, rowNet, columnNet } = this.find(led);
    const window = display.lastWindow();
    const duty = window.duty[index];
    const meanMilliamps = window.meanMilliamps[index];
    const [row, column] = [rowNet, columnNet].map((net) => this.driverLabel(net));
    const rowsAreAnodes = display.layout.rowsAre === 'anodes';
    return {
      conducting: display.conducts(place),
      duty: tidy(duty),
      milliamps: tidy(duty > 0 ? meanMilliamps / duty : display.aloneMilliamps(index)),
      meanMilliamps: tidy(meanMilliamps),
      anode: rowsAreAnodes ? row : column,
      cathode: rowsAreAnodes ? column : row,
    };
  }

  onLedLit(led: LedAddress, listener: () => void): () => void {
    const { display, place } = this.find(led);
    return display.watchLed(place, listener);
  }

  saveState(): unknown {
    return this.members.saveState();
  }

  restoreState(state: unknown): void {
    this.members.restoreState(state);
  }

  private driverLabel(net: number): string {
    const { netlist } = this.board;
    return pinLabel(netlist.driversOf(net).at(0) ?? netlist.nets[net][0]);
  }

  private find(led: LedAddress): { display: Display; index: number; place: number; rowNet: number; columnNet: number } {
    const display = this.display(led.display);
    const { rows, columns, colors, rowNets, columnNets } = display.layout;
    const { color, row, column } = led;
    const plane = colors.indexOf(color);
    if (plane < 0 || !(row in rowNets && column in columnNets[plane])) {
      const size = `It has ${rows} rows and ${columns} columns, counted from 0, in ${colors.join(', ')}.`;
      throw new UserError('invalid', `"${led.display}" has no ${color} LED at row ${row}, column ${column}. ${size}`);
    }
    const index = (plane * rows + row) * columns + column;
    const place = display.grid.placeOfIndex(index);
    return { display, index, place, rowNet: rowNets[row], columnNet: columnNets[plane][column] };
  }
}

/** Displays whose currents meet in one package must be measured together. */
function groupsSharingPackages(board: Board, grids: readonly LedGrid[]): LedGrid[][] {
  const gridsOfPackage = new Map<string | undefined, Set<LedGrid>>();
  for (const grid of grids) {
    for (const { part } of [...grid.layout.rowNets, ...grid.lineNets].flatMap((net) => carriersOf(board, net))) {
      gridsOfPackage.set(part, (gridsOfPackage.get(part) ?? new Set()).add(grid));
    }
  }
  return linkedGroups(
    grids,
    Array.from(gridsOfPackage.values(), (shared) => [...shared]),
  );
}
