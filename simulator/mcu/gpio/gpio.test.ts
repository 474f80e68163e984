import { describe, expect, test } from 'vitest';
import { bareMcu } from '../../../test/support/bare-mcu';

describe('ports', () => {
  test('DDR and PORT give the four states of a pin', () => {
    const chip = bareMcu();
    chip.write({ DDRC: 0b1100, PORTC: 0b1010 });
    chip.run(1);
    expect(['PC0', 'PC1', 'PC2', 'PC3'].map(chip.pin)).toEqual(['floating', 'pulled up', 'low', 'high']);
    expect(chip.read('PINC')).toBe(0b1010);
  });

  test.each([
    ['atmega328p', 'MCUCR'],
    ['atmega8', 'SFIOR'],
  ])('PUD on the %s turns off the pull-ups alone', (mcu, register) => {
    const chip = bareMcu({ mcu });
    chip.write({ DDRB: 1, PORTB: 3, [register]: 'PUD' });
    expect(['PB0', 'PB1'].map(chip.pin)).toEqual(['high', 'floating']);
  });

  test('PIN follows a pin one cycle late', () => {
    const chip = bareMcu();
    chip.write({ DDRD: 0xff, PORTD: 0x5a });
    expect(chip.read('PIND')).toBe(0);
    chip.run(1);
    expect(chip.read('PIND')).toBe(0x5a);
  });

  test.each([
    ['atmega328p', 0b0110],
    ['atmega8', 0b0101],
  ])('a write to PIN on the %s leaves PORT at %i', (mcu, port) => {
    const chip = bareMcu({ mcu });
    chip.write({ PORTB: 0b0101, PINB: 0b0011 });
    expect(chip.read('PORTB')).toBe(port);
  });

  test('DIDR makes a pin read 0', () => {
    const chip = bareMcu();
    chip.write({ PORTC: 3, PORTD: 0xc0, DIDR0: 'ADC0D', DIDR1: 'AIN1D' });
    chip.run(1);
    expect([chip.read('PINC'), chip.read('PIND')]).toEqual([2, 0x40]);
  });

  test('stated fuses keep the pins of the crystal and of /RESET from the ports', () => {
    const levels = (fuses: object) => {
      const chip = bareMcu({ fuses });
      chip.write({ DDRB: 0xff, DDRC: 0xff });
      return ['PB5', 'PB6', 'PB7', 'PC6'].map(chip.pin);
    };
    expect(levels({ low: 0xff, high: 0xd9 })).toEqual(['low', 'floating', 'floating', 'floating']);
    expect(levels({ low: 0xe2, high: 0x59 })).toEqual(['low', 'low', 'low', 'low']);
  });
});

describe('pin interrupts', () => {
  const families = [
    { mcu: 'atmega328p', sense: 'EICRA', mask: 'EIMSK', flags: 'EIFR' },
    { mcu: 'atmega8', sense: 'MCUCR', mask: 'GICR', flags: 'GIFR' },
  ];

  test.each(families)(
    'INT1 on the $mcu flags the chosen edges, also while it is not enabled',
    ({ mcu, sense, flags }) => {
      const flagsAfterRiseAndFall = (setting: string) => {
        const chip = bareMcu({ mcu });
        chip.write({ [sense]: setting });
        return [1, 0].map((level) => {
          chip.write({ [flags]: 'INTF1' });
          chip.setPin('PD3', level);
          chip.run(2);
          return chip.bits(flags);
        });
      };
      expect(['ISC10', 'ISC11', 'ISC11 ISC10'].map(flagsAfterRiseAndFall)).toEqual([
        ['INTF1', 'INTF1'],
        ['', 'INTF1'],
        ['INTF1', ''],
      ]);
    },
  );

  test.each(families)('a low level on the $mcu asks for as long as it lasts, with no flag', ({ mcu, mask, flags }) => {
    const chip = bareMcu({ mcu });
    expect(chip.mcu.pinsAreUrgent()).toBe(false);
    chip.write({ [mask]: 'INT0', SREG: 'SREG_I' });
    chip.run(5);
    expect([chip.entered, chip.isPending('INT0'), chip.peek(flags)]).toEqual([['INT0'], true, 0]);
    chip.setPin('PD2', 1);
    expect([chip.isPending('INT0'), chip.mcu.pinsAreUrgent()]).toEqual([false, true]);
  });

  test('a pin change counts on the pins in the mask, outputs too', () => {
    const chip = bareMcu();
    chip.write({ PCMSK1: 'PCINT9', PCMSK2: 'PCINT16', PCICR: 'PCIE1', DDRC: 0xff, PORTC: 1 });
    chip.run(5);
    expect(chip.bits('PCIFR')).toBe('');
    chip.write({ PORTC: 2, PORTD: 1 });
    chip.run(3);
    expect([chip.bits('PCIFR'), chip.isPending('PCINT1'), chip.isPending('PCINT2')]).toEqual([
      'PCIF2 PCIF1',
      true,
      false,
    ]);
    chip.write({ SREG: 'SREG_I' });
    chip.run(5);
    expect([chip.entered, chip.bits('PCIFR')]).toEqual([['PCINT1'], 'PCIF2']);
  });
});
