import { describe, expect, it } from 'vitest';
import { boardRig, chainOf, type BoardRig } from '../../../test/support/board-rig';

const MICROSECOND = 16;
const LONG = 400_000;
const led = { display: 'display', color: 'red', row: 0, column: 0 };

function peak(rig: BoardRig, part: string | undefined, pin: string | undefined, direction: string) {
  const peaks = rig.lights.currents.peaks();
  const found = peaks.find((one) => one.part === part && one.pin === pin && one.direction === direction)!;
  return Number(found.milliamps.toFixed(6));
}

function overloadsOf(rig: BoardRig) {
  const overloads = new Set<string>();
  rig.lights.currents.overloaded.on(({ part = 'MCU', pin = 'package', direction, milliamps, ratedMilliamps }) =>
    overloads.add(`${part} ${pin} ${direction} ${Math.round(milliamps)} of ${ratedMilliamps}`),
  );
  return overloads;
}

/** 10 mA an LED, with rows high on PD and columns low on PB. */
function matrix(options: object = {}) {
  return boardRig({
    parts: { display: { type: 'led-matrix', ohms: 300, forwardVolts: 2, ...options } },
    wires: [
      ['PD[0..7]', 'display.row[0..7]'],
      ['PB[0..7]', 'display.red[0..7]'],
    ],
  });
}

describe('currents', () => {
  it('add up along a row, and are shared along a column with its resistor', () => {
    const rig = matrix();
    rig.set({ PD: 0b11, PB: ~0b111 }, LONG);
    expect(rig.lights.readLed(led)).toEqual({
      conducting: true,
      duty: 1,
      milliamps: 5,
      meanMilliamps: 5,
      anode: 'PD0',
      cathode: 'PB0',
    });
    expect([peak(rig, undefined, 'PD0', 'sources'), peak(rig, undefined, 'PB0', 'sinks')]).toEqual([15, 10]);
    expect([peak(rig, undefined, undefined, 'sources'), peak(rig, undefined, undefined, 'sinks')]).toEqual([30, 30]);
    expect(rig.lights.display('display').light().brightness[0]).toBe(0.5);
  });

  it('are shared along a row when the resistors are there', () => {
    const rig = matrix({ resistorsOn: 'rows' });
    rig.set({ PD: 0b11, PB: ~0b1111 }, LONG);
    expect(rig.lights.readLed(led).milliamps).toBe(2.5);
    expect([peak(rig, undefined, 'PD0', 'sources'), peak(rig, undefined, 'PB0', 'sinks')]).toEqual([10, 5]);
  });

  it.each([
    [{ type: 'udn2981' }, 2, 14],
    [{ type: 'udn2981', dropVolts: 1 }, 2, 20],
    [{ type: 'udn2981' }, 3.5, 0],
  ])('lose the drop of a driver: %o with %f V gives %f mA', (driver, forwardVolts, milliamps) => {
    const rig = boardRig({
      parts: { driver, display: { type: 'led', ohms: 100, forwardVolts } },
      wires: [
        ['PD0', 'driver.IN0'],
        ['driver.OUT0', 'display.A'],
        ['display.K', 'GND'],
      ],
    });
    rig.set({ PD0: 1 }, LONG);
    expect(rig.lights.readLed(led)).toMatchObject({ milliamps, anode: 'driver.OUT0', cathode: 'GND' });
    expect(peak(rig, 'driver', 'OUT0', 'sources')).toBe(milliamps);
  });

  it('are set by a constant-current sink, whatever the resistors', () => {
    const { parts, wires } = chainOf(1, { type: 'dm13a', milliamps: 12 }, ['DAI', 'DAO', 'DCK'], { VCC: 'LAT' });
    const rig = boardRig({
      parts: { ...parts, display: { type: 'led-matrix', resistorsOn: 'rows' } },
      wires: [...wires, ['PD[0..7]', 'display.row[0..7]'], ['r0.OUT[0..7]', 'display.red[0..7]']],
    });
    rig.shift(0b111);
    rig.set({ PD: 0b11 }, 2 * LONG);
    expect(rig.lights.readLed(led).milliamps).toBe(6);
    expect([peak(rig, 'r0', 'OUT0', 'sinks'), peak(rig, undefined, 'PD0', 'sources')]).toEqual([12, 18]);
  });

  it('of several displays meet in one package', () => {
    const { parts, wires } = chainOf(1, { type: '74hc595' }, ['SER', 'Q7S', 'SRCLK'], { PB2: 'RCLK' });
    const lamps = [...Array(8).keys()].map((bit) => `lamp${bit}`);
    const rig = boardRig({
      parts: {
        ...parts,
        ...Object.fromEntries(lamps.map((name) => [name, { type: 'led', ohms: 300, forwardVolts: 2 }])),
      },
      wires: [
        ...wires,
        ...lamps.flatMap((name, bit) => [
          [`r0.Q${bit}`, `${name}.A`],
          [`${name}.K`, 'GND'],
        ]),
      ],
    });
    const overloads = overloadsOf(rig);
    const show = (bits: number) => {
      rig.shift(bits);
      rig.pulse('PB2', LONG);
    };
    [0x7f, 0xfe].forEach(show);
    expect([...overloads]).toEqual([]);
    show(0xff);
    expect([...overloads]).toEqual(['r0 package sources 80 of 70']);
  });

  it('pass over a switching transient, however often it comes', () => {
    const rig = matrix();
    const overloads = overloadsOf(rig);
    for (let count = 0; count < 100; count++) {
      rig.set({ PD: 1, PB: 0 }, 4 * MICROSECOND);
      rig.set({ PD: 1, PB: ~1 }, 50 * MICROSECOND);
    }
    expect([peak(rig, undefined, 'PD0', 'sources'), ...overloads]).toEqual([10]);
  });

  it('count the short pulses of PWM', () => {
    const rig = matrix();
    const overloads = overloadsOf(rig);
    rig.set({ PB: 0 });
    for (let count = 0; count < 10; count++) rig.pulse('PD0', 4 * MICROSECOND);
    expect([...overloads]).toEqual(['MCU PD0 sources 80 of 40']);
  });
});
