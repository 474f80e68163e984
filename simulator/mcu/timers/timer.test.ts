import { describe, expect, test } from 'vitest';
import { bareMcu, type BareMcu } from '../../../test/support/bare-mcu';

/** The lengths of the last whole high and low stretches of a pin. */
function pulse(chip: BareMcu, pin: string) {
  const [first, second, third] = chip.edges(pin).slice(-3);
  const lengths = [second[0] - first[0], third[0] - second[0]];
  return first[1] ? { high: lengths[0], low: lengths[1] } : { high: lengths[1], low: lengths[0] };
}

describe('flags', () => {
  test('writing one TIFR bit clears that bit alone', () => {
    const chip = bareMcu();
    chip.write({ TCCR0B: 'CS00' });
    chip.run(256);
    chip.write({ TIFR0: 'TOV0' });
    expect(chip.bits('TIFR0')).toBe('OCF0B OCF0A');
  });

  test('the compare flag rises at the tick after the counter equals OCR', () => {
    const chip = bareMcu();
    chip.write({ OCR0A: 5, OCR0B: 99, TCCR0B: 'CS01' });
    chip.run(6 * 8 - 1);
    expect([chip.peek('TCNT0'), chip.bits('TIFR0')]).toEqual([5, '']);
    chip.run(1);
    expect([chip.peek('TCNT0'), chip.bits('TIFR0')]).toEqual([6, 'OCF0A']);
  });

  test('CTC with OCRA = 0 matches, and an OCRB above TOP does not', () => {
    const chip = bareMcu();
    chip.write({ OCR0B: 1, TCCR0A: 'WGM01', TCCR0B: 'CS00' });
    chip.run(600);
    expect([chip.peek('TCNT0'), chip.bits('TIFR0')]).toEqual([0, 'OCF0A']);
  });

  test('OCRA lowered below TCNT lets the counter run on to MAX', () => {
    const chip = bareMcu();
    chip.write({ OCR1A: 1000, OCR1B: 5, TCCR1B: 'WGM12 CS10' });
    chip.run(500);
    chip.write({ OCR1A: 100, TIFR1: 0xff });
    chip.run(0xffff - 500);
    expect([chip.peek('TCNT1'), chip.bits('TIFR1')]).toEqual([0xffff, '']);
    chip.run(102);
    expect([chip.peek('TCNT1'), chip.bits('TIFR1')]).toEqual([0, 'OCF1B OCF1A TOV1']);
  });

  test('writing TCNT blocks the match at the next tick', () => {
    const chip = bareMcu();
    chip.write({ OCR2A: 7, OCR2B: 8, TCNT2: 7, TCCR2B: 'CS20' });
    chip.run(5);
    expect(chip.bits('TIFR2')).toBe('OCF2B');
  });

  test('an enabled interrupt that comes again before it is taken is reported as lost', () => {
    const chip = bareMcu();
    const lost: [string, number][] = [];
    chip.mcu.signals.interruptLost.on((vector, cycle) => lost.push([chip.mcu.chip.vectors[vector], cycle]));
    chip.write({ TIMSK0: 'TOIE0', TCCR0B: 'CS00' });
    chip.run(600);
    expect(lost).toEqual([['TIMER0_OVF', 512]]);
  });

  test("the ATmega8's timers share TIMSK and TIFR", () => {
    const chip = bareMcu({ mcu: 'atmega8' });
    chip.write({ OCR2: 9, OCR1A: 20, OCR1B: 999, TIMSK: 'OCIE2 OCIE1A TOIE0' });
    chip.write({ TCCR0: 'CS00', TCCR1B: 'CS10', TCCR2: 'WGM21 CS20' });
    chip.run(256);
    const pending = () => ['TIMER0_OVF', 'TIMER1_COMPA', 'TIMER2_COMP'].map(chip.isPending);
    expect([chip.bits('TIFR'), pending()]).toEqual(['OCF2 OCF1A TOV0', [true, true, true]]);
    chip.write({ TIFR: 'OCF1A' });
    expect([chip.bits('TIFR'), pending()]).toEqual(['OCF2 TOV0', [true, false, true]]);
  });

  test('a running timer whose flags are all set and not enabled has no event', () => {
    const chip = bareMcu();
    chip.write({ TCCR0B: 'CS00' });
    expect(chip.core.scheduler.nextDue).toBe(1);
    chip.run(1);
    expect(chip.core.scheduler.nextDue).toBe(256);
    chip.run(1000);
    expect([chip.core.scheduler.nextDue, chip.peek('TCNT0')]).toEqual([Number.MAX_SAFE_INTEGER, 1001 % 256]);
  });
});

describe('clocks', () => {
  test.each([
    ['TCCR0B', 'TCNT0', [1, 8, 64, 256, 1024]],
    ['TCCR1B', 'TCNT1', [1, 8, 64, 256, 1024]],
    ['TCCR2B', 'TCNT2', [1, 8, 32, 64, 128, 256, 1024]],
  ])('%s selects each divisor', (control, counter, divisors) => {
    divisors.forEach((divisor, index) => {
      const chip = bareMcu();
      chip.write({ [control]: index + 1 });
      chip.run(4 * divisor - 1);
      expect(chip.peek(counter)).toBe(3);
    });
  });

  test('the prescaler runs freely, whatever is written to TCCRxB', () => {
    const chip = bareMcu();
    chip.run(60);
    chip.write({ TCCR0B: 'CS01 CS00' });
    chip.run(3);
    chip.write({ TCCR0B: 'CS01 CS00' });
    chip.run(1);
    expect(chip.peek('TCNT0')).toBe(1);
  });

  test.each([
    ['atmega328p', { TCCR0B: 3, TCCR1B: 3, TCCR2B: 4 }, 'GTCCR', 'PSRSYNC'],
    ['atmega8', { TCCR0: 3, TCCR1B: 3, TCCR2: 4 }, 'SFIOR', 'PSR10'],
  ])('the %s resets the prescaler of Timers 0 and 1 together, and not that of Timer 2', (mcu, start, register, bit) => {
    const chip = bareMcu({ mcu });
    chip.write(start);
    chip.run(60);
    chip.write({ [register]: bit });
    chip.run(63);
    expect(['TCNT0', 'TCNT1', 'TCNT2', register].map(chip.peek)).toEqual([0, 0, 1, 0]);
    chip.run(1);
    expect(['TCNT0', 'TCNT1'].map(chip.peek)).toEqual([1, 1]);
  });

  test('TSM holds the timers until it is cleared', () => {
    const chip = bareMcu();
    chip.write({ GTCCR: 'TSM PSRASY PSRSYNC', TCCR0B: 'CS01', TCCR2B: 'CS21' });
    chip.run(101);
    chip.write({ GTCCR: 0 });
    chip.run(15);
    expect(['TCNT0', 'TCNT2'].map(chip.peek)).toEqual([1, 1]);
  });

  test('T0 and T1 clock their timers on the chosen edge, three cycles late', () => {
    const chip = bareMcu();
    chip.write({ DDRD: 0x30, TCCR0B: 7, TCCR1B: 6 });
    expect(chip.mcu.pinsAreUrgent()).toBe(true);
    for (let edge = 0; edge < 5; edge++) {
      chip.write({ PIND: 0x30 });
      chip.run(1);
    }
    expect(['TCNT0', 'TCNT1'].map(chip.peek)).toEqual([2, 1]);
    chip.run(2);
    expect(['TCNT0', 'TCNT1'].map(chip.peek)).toEqual([3, 2]);
  });

  test('with AS2, Timer 2 counts a watch crystal, and a write is busy for two of its cycles', () => {
    const chip = bareMcu({ clockHz: 1_000_000 });
    chip.write({ ASSR: 'AS2', TCCR2B: 'CS20' });
    chip.run(61);
    expect(chip.bits('ASSR')).toBe('AS2 TCR2BUB');
    chip.run(1);
    expect(chip.bits('ASSR')).toBe('AS2');
    chip.run(7812 - 62);
    expect([chip.peek('TCNT2'), chip.peek('TIFR2') & 1]).toEqual([255, 0]);
    chip.run(1);
    expect([chip.peek('TCNT2'), chip.peek('TIFR2') & 1]).toEqual([0, 1]);
  });
});

describe('outputs', () => {
  test.each([
    ['fast', 'COM0A1 WGM01 WGM00', 63, { high: 64, low: 192 }],
    ['fast, at its narrowest', 'COM0A1 WGM01 WGM00', 0, { high: 1, low: 255 }],
    ['fast, inverted', 'COM0A1 COM0A0 WGM01 WGM00', 63, { high: 192, low: 64 }],
    ['phase correct', 'COM0A1 WGM00', 63, { high: 126, low: 384 }],
    ['CTC, toggling', 'COM0A0 WGM01', 9, { high: 10, low: 10 }],
  ])('Timer 0, %s', (_, control, compare, lengths) => {
    const chip = bareMcu();
    chip.write({ DDRD: 'DDD6', OCR0A: compare, TCCR0A: control, TCCR0B: 'CS00' });
    chip.run(2000);
    expect(pulse(chip, 'PD6')).toEqual(lengths);
  });

  test.each([
    ['fast', 'COM0A1 WGM01 WGM00', 255, 'high'],
    ['phase correct', 'COM0A1 WGM00', 255, 'high'],
    ['phase correct', 'COM0A1 WGM00', 0, 'low'],
  ])('%s PWM (%s) with OCR = %i stays %s', (_, control, compare, level) => {
    const chip = bareMcu();
    chip.write({ DDRD: 'DDD6', OCR0A: compare, TCCR0A: control, TCCR0B: 'CS00' });
    chip.run(2000);
    expect([chip.pin('PD6'), chip.edges('PD6').filter(([cycle]) => cycle > 256)]).toEqual([level, []]);
  });

  test.each([
    [14, { high: 26, low: 74 }],
    [10, { high: 50, low: 148 }],
    [8, { high: 50, low: 148 }],
    [6, { high: 26, low: 486 }],
    [3, { high: 50, low: 1996 }],
  ])('Timer 1 in mode %i', (mode, lengths) => {
    const chip = bareMcu();
    chip.write({ DDRB: 'DDB2', TCCR1A: 0x20 | (mode & 3), TCCR1B: ((mode >> 2) << 3) | 1, ICR1: 99, OCR1B: 25 });
    chip.run(7000);
    expect(pulse(chip, 'PB2')).toEqual(lengths);
  });

  test("the ATmega8's Timer 2 has its one control register, and drives PB3", () => {
    const chip = bareMcu({ mcu: 'atmega8' });
    chip.write({ DDRB: 'DDB3', OCR2: 15, TCCR2: 'WGM20 WGM21 COM21 CS21' });
    chip.run(7000);
    expect(pulse(chip, 'PB3')).toEqual({ high: 16 * 8, low: 240 * 8 });
  });

  test('in PWM a new OCR reads back at once, and acts from the next period', () => {
    const chip = bareMcu();
    chip.write({ DDRD: 'DDD3', OCR2B: 99, TCCR2A: 'COM2B1 WGM21 WGM20', TCCR2B: 'CS20' });
    chip.run(260);
    chip.write({ OCR2B: 19 });
    expect(chip.read('OCR2B')).toBe(19);
    chip.run(400);
    expect(chip.edges('PD3').map(([cycle]) => cycle)).toEqual([256, 356, 512, 532]);
  });

  test('a pin that is an input shows no PWM', () => {
    const chip = bareMcu();
    chip.write({ OCR0A: 9, TCCR0A: 'COM0A0 WGM01', TCCR0B: 'CS00' });
    chip.run(100);
    expect(chip.drives).toEqual([]);
  });

  test('forcing a compare moves the pin, sets no flag, and does nothing in PWM', () => {
    const chip = bareMcu();
    chip.write({ DDRB: 'DDB1', TCCR1A: 'COM1A0', TCCR1C: 'FOC1A' });
    expect([chip.pin('PB1'), chip.peek('TIFR1'), chip.peek('TCCR1C')]).toEqual(['high', 0, 0]);
    chip.write({ TCCR1A: 'COM1A1 WGM10', TCCR1C: 'FOC1A' });
    expect(chip.pin('PB1')).toBe('high');
  });
});

describe('Timer 1', () => {
  test('reading the low byte latches the high byte in TEMP', () => {
    const chip = bareMcu();
    chip.write({ TCNT1: 0x01fe, TCCR1B: 'CS10' });
    expect(chip.read('TCNT1L')).toBe(0xfe);
    chip.run(10);
    expect([chip.read('TCNT1H'), chip.peek('TCNT1'), chip.peek('TCNT1H')]).toEqual([1, 0x208, 2]);
  });

  test('a high byte waits in the one TEMP for any low byte', () => {
    const chip = bareMcu();
    chip.write({ OCR1AH: 0x12 });
    expect(chip.read('OCR1A')).toBe(0);
    chip.write({ OCR1BL: 0x34 });
    expect(chip.read('OCR1B')).toBe(0x1234);
  });

  test('ICR1 can be written only while it is TOP', () => {
    const chip = bareMcu();
    chip.write({ ICR1: 500 });
    expect(chip.read('ICR1')).toBe(0);
    chip.write({ TCCR1B: 'WGM13', ICR1: 500 });
    expect(chip.read('ICR1')).toBe(500);
  });

  test.each(['atmega328p', 'atmega8'])('the %s captures the chosen edge of ICP1', (mcu) => {
    const chip = bareMcu({ mcu });
    chip.write({ TCCR1B: 'ICES1 CS10', ...(mcu === 'atmega8' ? { TIMSK: 'TICIE1' } : { TIMSK1: 'ICIE1' }) });
    chip.run(300);
    chip.setPin('PB0', 1);
    chip.run(50);
    chip.setPin('PB0', 0);
    chip.run(50);
    expect([chip.read('ICR1'), chip.isPending('TIMER1_CAPT'), chip.mcu.pinsAreUrgent()]).toEqual([303, true, true]);
  });

  test('the noise canceler drops a pulse of three cycles, and delays a longer one by four', () => {
    const chip = bareMcu();
    chip.write({ TCCR1B: 'ICNC1 ICES1 CS10' });
    const pulseFor = (cycles: number) => {
      chip.setPin('PB0', 1);
      chip.run(cycles);
      chip.setPin('PB0', 0);
      chip.run(100 - cycles);
      return chip.read('ICR1');
    };
    expect([pulseFor(3), pulseFor(4)]).toEqual([0, 107]);
  });
});
