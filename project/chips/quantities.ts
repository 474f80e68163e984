function withUnit(value: number, units: readonly (readonly [scale: number, unit: string])[]): string {
  const [scale, unit] = units.find(([scale]) => value >= scale) ?? units[units.length - 1];
  return `${Number((value / scale).toPrecision(6))} ${unit}`;
}

/** `14.7456 MHz`, `250 kHz`. */
export function formatHertz(hz: number): string {
  return withUnit(hz, [
    [1e6, 'MHz'],
    [1e3, 'kHz'],
    [1, 'Hz'],
  ]);
}

/** `2.048 ms`. */
export function formatSeconds(seconds: number): string {
  return withUnit(seconds, [
    [1, 's'],
    [1e-3, 'ms'],
    [1e-6, 'µs'],
    [1e-9, 'ns'],
  ]);
}
