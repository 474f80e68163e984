import type { Measurements } from '../../protocol/analysis';
import type { Records } from './findings/rule';
import type { CurrentPeak, ObservedBoard, ObservedDisplay } from './observed-board';

export function measure(board: ObservedBoard, { interrupts, stack }: Records): Measurements {
  return {
    displays: board.displays.map(measureDisplay),
    currents: measureCurrents(board),
    interrupts: interrupts.measure(board.layout.vectors),
    stack: stack.measure(),
  };
}

function measureDisplay(display: ObservedDisplay): Measurements['displays'][number] {
  const { name, colors, rows, columns } = display.layout;
  const { refreshHz, scannedBy, lineDuty, seconds, scans } = display.lastWindow();
  return {
    name,
    refreshHz,
    scannedBy,
    onSeconds: scans === 0 ? [] : Array.from(lineDuty, (duty) => (duty * seconds) / scans),
    ledMilliamps: Object.fromEntries(
      colors.map((color, index) => [color, display.aloneMilliamps(index * rows * columns)]),
    ),
  };
}

function measureCurrents({ currents, layout }: ObservedBoard): Measurements['currents'] {
  const highest = new Map<string | undefined, { pin?: CurrentPeak; whole?: CurrentPeak }>();
  for (const peak of currents.peaks()) {
    const ofPart = highest.get(peak.part) ?? {};
    const scope = peak.pin === undefined ? 'whole' : 'pin';
    if (peak.milliamps > (ofPart[scope]?.milliamps ?? -1)) ofPart[scope] = peak;
    highest.set(peak.part, ofPart);
  }
  return [...highest].map(([part, { pin, whole }]) => ({
    part: part ?? layout.chip,
    peakMilliamps: whole?.milliamps ?? pin?.milliamps ?? 0,
    ratedMilliamps: whole?.ratedMilliamps,
    busiestPin: pin?.pin ?? '',
    pinPeakMilliamps: pin?.milliamps ?? 0,
    pinRatedMilliamps: pin?.ratedMilliamps,
  }));
}
