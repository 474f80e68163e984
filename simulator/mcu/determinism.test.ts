// Random firmware that writes anything to any register, with inputs from outside, run in different ways.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findChip } from '../../project/chips/catalog';
import type { Chip } from '../../project/chips/chip';
import { bareMcu, type BareMcu } from '../../test/support/bare-mcu';
import { opcodes, toFlash } from '../../test/support/random-program';
import { attachFastPath } from '../fast-path/fast-path';

const CYCLES = 20_000;
const { ldi, store, lds, sts, rjmp, brne, sbrs, sei, cli, sleep, reti, nop } = opcodes;
const DEC_R17 = 0x951a;
const WDR = 0x95a8;
const byte = fc.noBias(fc.nat(255));

function firmwareFor(chip: Chip) {
  const addressesOf = (pattern: RegExp) =>
    fc.noBias(
      fc.constantFrom(...chip.registers.filter(({ name }) => pattern.test(name)).map(({ address }) => address)),
    );
  const anyRegister = addressesOf(/^(?!SP$|SP[LH]|SREG)/);
  // Mostly fast clocks and short periods, so that much happens.
  const value = fc.oneof(
    byte,
    fc.nat(9),
    byte.map((value) => (value & 0xf8) | 1),
  );
  const snippets: fc.Arbitrary<number[]>[] = [
    fc.tuple(anyRegister, value).map(([address, value]) => store(address, value)),
    fc
      .tuple(addressesOf(/^(TC|OCR|DDR|PORT|SP[CD]R|UDR|UCSR0?B)/), value)
      .map(([address, value]) => store(address, value)),
    fc.tuple(anyRegister, fc.nat(99)).map(([address, at]) => [...lds(0, address), ...sts(0x100 + at, 0)]),
    byte.map((count) => [ldi(17, count), DEC_R17, brne(-2)]),
  ];
  const rareSnippets = [
    fc.constantFrom([sei], [cli], [sei, sleep], [WDR]),
    fc
      .tuple(addressesOf(/^(WDTCS?R|CLKPR|EECR)$/), fc.constantFrom(0x18, 0x80, 0x04), fc.nat(15))
      .map(([address, key, value]) => [...store(address, key), ...store(address, value)]),
    fc
      .tuple(addressesOf(/^(PIN|TIFR|[EG]IFR|SPSR|UCSR0?A|A.*SR)/), fc.nat(7))
      .map(([address, bit]) => [...lds(0, address), sbrs(0, bit), rjmp(-4)]),
  ];
  const snippet = fc.oneof(
    { weight: 12, arbitrary: fc.oneof(...snippets) },
    { weight: 1, arbitrary: fc.oneof(...rareSnippets) },
  );
  return fc.array(snippet, { minLength: 40, maxLength: 80 }).map((body) => {
    const table = chip.vectors.length * chip.vectorWords;
    const words = body.flat();
    return toFlash([rjmp(table), ...Array(table - 1).fill(reti), nop, ...words, rjmp(-words.length - 1)]);
  });
}

const input = fc.record({
  cycle: fc.noBias(fc.nat(CYCLES)),
  kind: fc.constantFrom('PB0', 'PB2', 'PD2', 'PD3', 'PD4', 'PD6', 'PC1', 'serial', 'volts', 'reset'),
  value: byte,
});
type Input = { cycle: number; kind: string; value: number };

function apply(chip: BareMcu, { kind, value }: Input) {
  if (kind === 'serial') chip.mcu.receiveSerial(Uint8Array.of(value, 1, 2, 3));
  else if (kind === 'volts') chip.mcu.setAnalogVolts(value & 7, value / 51);
  else if (kind === 'reset') chip.mcu.reset();
  else chip.setPin(kind, value & 1);
  chip.core.finishStep();
}

const wires: [string, string][] = [
  ['PB5', 'PD5'],
  ['PB3', 'PB4'],
  ['PD1', 'PD0'],
  ['PB1', 'PB0'],
];

test.each(['atmega328p', 'atmega8'])('on the %s, slices, restored states and the engine change nothing', (mcu) => {
  const cuts = fc.array(fc.noBias(fc.nat(CYCLES)), { minLength: 12, maxLength: 12 });
  const property = fc.property(firmwareFor(findChip(mcu)!), fc.array(input), cuts, (flash, inputs, cuts) => {
    const start = () => bareMcu({ mcu, flash, wires, clockHz: 128_000 });

    /** `atCut` may hand the run over to another chip. */
    const outcome = (first: BareMcu, cuts: number[], atCut = (chip: BareMcu) => chip) => {
      const stops = [...inputs, ...cuts.map((cycle) => ({ cycle })), { cycle: CYCLES }].sort(
        (a, b) => a.cycle - b.cycle,
      );
      const seen = { drives: [] as unknown[], entered: [] as string[] };
      let chip = first;
      for (const stop of stops) {
        chip.core.run(stop.cycle);
        if ('kind' in stop) apply(chip, stop);
        seen.drives.push(...chip.drives.splice(0));
        seen.entered.push(...chip.entered.splice(0));
        if (!('kind' in stop)) chip = atCut(chip);
      }
      return JSON.stringify({ ...seen, state: chip.mcu.saveState() }, (_, value) =>
        ArrayBuffer.isView(value) ? `${value}` : value,
      );
    };

    const whole = outcome(start(), []);

    // Each state goes into a chip that is somewhere else in its own run, while the first runs on.
    let spare = start();
    const restored = outcome(start(), cuts, (chip) => {
      const [next, state, lines] = [spare, chip.mcu.saveState(), { ...chip.lines }];
      chip.run(300);
      next.mcu.restoreState(state);
      Object.assign(next.lines, lines);
      next.drives.length = next.entered.length = 0;
      spare = chip;
      return next;
    });
    expect(restored).toBe(whole);

    const fast = start();
    attachFastPath(fast.mcu, { newCode: 2, midBlock: 20 });
    expect(outcome(fast, cuts)).toBe(whole);
  });
  fc.assert(property, { seed: 11, numRuns: 60, endOnFailure: true });
});
