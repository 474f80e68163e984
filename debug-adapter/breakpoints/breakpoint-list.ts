import type { LedAddress } from '../../protocol/board';

export type Place =
  | { readonly kind: 'line'; readonly file: string; readonly line: number }
  | { readonly kind: 'function'; readonly name: string }
  | { readonly kind: 'instruction'; readonly reference: string; readonly offset: number }
  | { readonly kind: 'data'; readonly dataId: string; readonly access: 'read' | 'write' | 'readWrite' };

export interface BreakpointRequest {
  readonly place: Place;
  readonly condition?: string;
  readonly hitCondition?: string;
  readonly logMessage?: string;
}

export interface Breakpoint extends BreakpointRequest {
  readonly id: number;
}

/** What the user asked to stop on. It lasts through restarts, and is bound anew to each build. */
export class BreakpointList {
  filters: readonly string[] = [];
  leds: readonly LedAddress[] = [];
  private readonly groups = new Map<string, Breakpoint[]>();
  private lastId = 0;

  get all(): Breakpoint[] {
    return [...this.groups.values()].flat();
  }

  /** One that is asked for again stays the same object, and so keeps its id and its count of hits. */
  replace(group: string, requests: readonly BreakpointRequest[]): Breakpoint[] {
    const earlier = new Map(this.groups.get(group)?.map((breakpoint) => [keyOf(breakpoint), breakpoint]));
    const breakpoints = requests.map((request) => {
      const kept = earlier.get(keyOf(request));
      earlier.delete(keyOf(request));
      return kept ?? { ...request, id: ++this.lastId };
    });
    this.groups.set(group, breakpoints);
    return breakpoints;
  }

  setLed(led: LedAddress, isEnabled: boolean): void {
    const others = this.leds.filter(
      ({ display, color, row, column }) =>
        display !== led.display || color !== led.color || row !== led.row || column !== led.column,
    );
    this.leds = isEnabled ? [...others, led] : others;
  }
}

function keyOf({ place, condition, hitCondition, logMessage }: BreakpointRequest): string {
  return JSON.stringify([place, condition, hitCondition, logMessage]);
}
