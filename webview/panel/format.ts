// Figures as the panel writes them.
import type { Snapshot, SourceLocation, Speed } from '../../protocol/snapshot';

const PREFIXES: readonly (readonly [number, string])[] = [
  [1e6, 'M'],
  [1e3, 'k'],
  [1, ''],
  [1e-3, 'm'],
  [1e-6, 'µ'],
  [1e-9, 'n'],
];

const grouped = new Intl.NumberFormat('en-US', { maximumFractionDigits: 0 });

function withPrefix(value: number, unit: string, digits: number, largest: number): string {
  const rounded = Number(value.toPrecision(digits));
  if (rounded === 0) return `0 ${unit}`;
  const [scale, prefix] = PREFIXES.find(([size]) => size <= largest && Math.abs(rounded) >= size) ?? [1e-9, 'n'];
  return `${Number((rounded / scale).toPrecision(digits))} ${prefix}${unit}`;
}

export function formatDuration(seconds: number, digits = 4): string {
  return withPrefix(seconds, 's', digits, 1);
}

export function formatFrequency(hertz: number, digits = 4): string {
  return withPrefix(hertz, 'Hz', digits, 1e6);
}

/** A time since power-on, to the microsecond. */
export function formatMoment(seconds: number): string {
  return seconds < 1 ? `${(seconds * 1000).toFixed(3)} ms` : `${seconds.toFixed(6)} s`;
}

/** The time of an earlier cycle, at the present clock. */
export function formatCycleTime(cycle: number, now: Snapshot): string {
  return formatMoment(Math.max(0, now.seconds - (now.cycles - cycle) / now.clockHz));
}

export function formatCount(count: number): string {
  return grouped.format(count);
}

export function formatMilliamps(milliamps: number): string {
  return `${milliamps.toFixed(milliamps > 0 && milliamps < 1 ? 2 : 1)} mA`;
}

export function formatPercent(share: number): string {
  return `${(share * 100).toFixed(share > 0 && share < 0.01 ? 2 : 1)}%`;
}

export function formatSpeed(speed: Speed): string {
  if (speed === 'max') return 'Maximum';
  if (speed > 0 && speed < 0.095) return `1/${formatCount(Number((1 / speed).toPrecision(2)))}`;
  return `${Number(speed.toPrecision(speed < 100 ? 2 : 3))}×`;
}

export function formatHex(value: number, bits: number): string {
  return (value >>> 0)
    .toString(16)
    .toUpperCase()
    .padStart(Math.ceil(bits / 4), '0');
}

export function formatSource({ file, line }: SourceLocation): string {
  return `${file.split(/[\\/]/).at(-1)}:${line}`;
}
