import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { readableName } from './readable-names';

test('C++ names read as avr-c++filt gives them without their parameters', () => {
  const names =
    `_Z5setupv _ZL6helperh _ZN14HardwareSerial5writeEh _ZNK3led7Display4areaEv _ZN3led4PartC2Eh _ZN3led4PartD0Ev
    _ZN6StringpLERKS_ _ZN6StringixEj _ZN14HardwareSerialcvbEv _Znwj _ZdlPv _ZTV14HardwareSerial _ZN3led10brightnessE
    _ZN4RingIPKcLi4ELb1EE3addES1_ _ZN3BoxI3BoxIhEEC1Ev _Z7largestIlET_S0_S0_ _ZN12_GLOBAL__N_14stepEv _ZSt4swapIiEvRT_S1_`.split(
      /\s+/,
    );
  const expected = execFileSync('avr-c++filt', ['-p', ...names], { encoding: 'utf8' })
    .trim()
    .split('\n');
  expect(names.map((name) => readableName(name, []))).toEqual(expected);
});

test.each([
  ['__vector_2', 'INT1_vect'],
  ['__vector_99', '__vector_99'],
  ['spi_send.constprop.0', 'spi_send'],
  ['_ZZ4loopvE5count', 'loop::count'],
  ['_ZN3fooIXadL_Z1gEEE1fEv', '_ZN3fooIXadL_Z1gEEE1fEv'],
  ['_ZThn4_N4Rain4drawEv', 'thunk to Rain::draw'],
  ['_ZN3led', '_ZN3led'],
])('%s is %s', (name, readable) => expect(readableName(name, ['RESET', 'INT0', 'INT1'])).toBe(readable));
