import { describe, expect, test } from 'vitest';
import { observe } from '../../../test/support/observed-run';

const hc595 = {
  parts: { u1: { type: '74hc595' } },
  wires: [
    ['PD2', 'u1.SER'],
    ['PD3', 'u1.RCLK'],
    ['PD4', 'u1.SRCLK'],
  ],
};

/** `loop` runs every 5 ms. */
function firmware(loop: string, { before = '', clock = 'PD4', latch = 'PD3' } = {}) {
  return `static void send(uint8_t bits) {
      for (uint8_t mask = 0x80; mask; mask >>= 1) {
        if (bits & mask) PORTD |= _BV(PD2); else PORTD &= ~_BV(PD2);
        PORTD |= _BV(${clock}); /* CLOCK */
        PORTD &= ~_BV(${clock});
      }
    }
    #define HIGH PORTD |= _BV(${latch});
    #define LOW PORTD &= ~_BV(${latch});
    int main(void) {
      DDRD = _BV(PD2) | _BV(PD3) | _BV(PD4) | _BV(${latch}); ${before}
      for (uint8_t turn = 0;; turn++) { ${loop} _delay_ms(5); }
    }`;
}

const findingsOf = (code: string, board: object = hc595) => observe(code, { board }).until(1).analysis.findings();

describe('missing-latch', () => {
  test.each([
    ['no latch at all', 'send(turn);'],
    ['a latch that is never taken low again', 'send(turn); HIGH'],
  ])('%s, within a default run, on either engine', (_, loop) => {
    const [fast, slow] = (['fast', 'interpreter'] as const).map((engine) =>
      observe(firmware(loop), { board: hc595, engine }).until(0.2),
    );
    const message = expect.stringContaining('`u1.RCLK` (PD3) does not rise');
    const source = { line: fast.line('CLOCK') };
    expect(fast.analysis.findings()).toMatchObject([{ rule: 'missing-latch', severity: 'warning', message, source }]);
    expect(slow.analysis.findings()[0].cycle).toBe(fast.analysis.findings()[0].cycle);
  });

  test('going back undoes it, and going on finds it at the same cycle', () => {
    const run = observe(firmware('send(turn);'), { board: hc595 }).until(0.05);
    const early = run.simulation.saveState();
    const found = run.until(0.2).analysis.findings();
    expect(found).toHaveLength(1);
    run.simulation.restoreState(early);
    expect(run.analysis.findings()).toEqual([]);
    expect(run.until(0.2).analysis.findings()).toEqual(found);
  });

  test('a latch on another pin than the wired one is a note that names that pin', () => {
    expect(findingsOf(firmware('LOW send(turn); HIGH', { latch: 'PD7' }))).toMatchObject([
      { rule: 'missing-latch', severity: 'info', message: expect.stringContaining('latch is PD7') },
    ]);
  });

  test.each([
    ['a latch after each byte', firmware('LOW send(turn); HIGH')],
    ['a long burst that is latched much later', firmware('LOW for (int n = 99; n--;) send(n); _delay_ms(400); HIGH')],
    ['a slow fill', firmware('LOW for (int n = 4; n--;) { send(n); _delay_ms(100); } HIGH')],
    [
      'bytes for a device that the board leaves out',
      firmware('PORTB = 0; send(turn); PORTB = 1;', { before: 'DDRB = 1; send(1); HIGH' }),
    ],
  ])('not for %s', (_, code) => expect(findingsOf(code)).toEqual([]));

  test('not for a latch that is transparent, but for one that is left shut', () => {
    const board = {
      parts: { u1: { type: 'hef4794' } },
      wires: [
        ['PD2', 'u1.D'],
        ['PD3', 'u1.STR'],
        ['PD4', 'u1.CP'],
      ],
    };
    expect(findingsOf(firmware('send(turn);', { before: 'HIGH' }), board)).toEqual([]);
    expect(findingsOf(firmware('send(turn);'), board)).toMatchObject([{ rule: 'missing-latch' }]);
  });

  test('not for a latch on a pin that is only pulled up, as for a button', () =>
    expect(findingsOf(firmware('send(turn);', { before: 'DDRD &= ~_BV(PD3); HIGH' }))).toEqual([]));

  test('not for a register that keeps its byte while another on its clock is latched', () => {
    const board = {
      parts: { ...hc595.parts, u2: { type: '74hc595' } },
      wires: [['PD2', 'u1.SER', 'u2.SER'], hc595.wires[1], ['PD4', 'u1.SRCLK', 'u2.SRCLK'], ['PD7', 'u2.RCLK']],
    };
    expect(findingsOf(firmware('LOW send(turn); HIGH', { latch: 'PD7' }), board)).toEqual([]);
  });
});

describe('swapped-pins', () => {
  test('clock and latch in each other’s places', () => {
    const run = observe(firmware('LOW send(turn); send(1); HIGH', { clock: 'PD3', latch: 'PD4' }), { board: hc595 });
    const message = expect.stringContaining('`u1.RCLK` (PD3) gets 16 pulses for each one on `u1.SRCLK` (PD4)');
    expect(run.until(0.2).analysis.findings()).toMatchObject([
      { rule: 'swapped-pins', message, source: { line: run.line('CLOCK') } },
    ]);
  });

  const STEP = 'PORTD |= _BV(PD4); PORTD &= ~_BV(PD4);';
  test.each([
    ['a bit that is walked along', firmware(`${STEP} HIGH LOW`)],
    ['a latch that is pulsed needlessly', firmware('send(turn); for (int n = 8; n--;) { HIGH LOW }')],
    [
      'a register that has been filled properly',
      firmware(`${STEP} for (int n = 8; n--;) { HIGH LOW }`, { before: 'send(1); HIGH LOW' }),
    ],
  ])('not for %s', (_, code) => expect(findingsOf(code)).toEqual([]));
});
