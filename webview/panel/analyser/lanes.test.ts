import { expect, test } from 'vitest';
import { observe } from '../../../test/support/observed-run';
import { shownNets } from './lanes';

test('on a bare chip, a pin that floats again keeps its lane', () => {
  const run = observe('int main(void) { DDRB = 1; PORTD = _BV(PD3); _delay_ms(2); PORTD = 0; for (;;); }');
  const { simulation } = run;
  const shown = () => shownNets({ layout: simulation.layout, view: {}, snapshot: simulation.snapshot() });
  run.until(0.001);
  expect(shown()).toEqual([run.net('PB0'), run.net('PD3')]);
  run.until(0.003);
  expect(shown()).toEqual([run.net('PB0'), run.net('PD3')]);
});
