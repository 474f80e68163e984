import { AdcChannel, adcDivisor, internalReferenceVolts } from '../analog/adc';
import { clauses, type RegisterReader } from './register-reader';

/** By ISCn1..0, by ADTS2..0 and by MUX3..0. */
const SENSES = ['a low level', 'any edge', 'a falling edge', 'a rising edge'];
const TRIGGERS = [
  '',
  'the comparator',
  'INT0',
  'Timer 0 compare A',
  'Timer 0 overflow',
  'Timer 1 compare B',
  'Timer 1 overflow',
  'Timer 1 capture',
];
const INNER_CHANNELS: Readonly<Record<number, string>> = {
  [AdcChannel.temperature]: 'the temperature sensor',
  [AdcChannel.bandgap]: 'the bandgap',
  [AdcChannel.ground]: 'ground',
};

function pinsIn(reader: RegisterReader, letter: string, bits: number): string[] {
  return reader.mcu.chip.pins.filter((pin) => pin[1] === letter && bits & (1 << Number(pin[2])));
}

export function portWords(reader: RegisterReader, letter: string): string {
  const direction = reader.value(`DDR${letter}`);
  const outputs = pinsIn(reader, letter, direction);
  const pullUps = reader.isSet('PUD') ? [] : pinsIn(reader, letter, reader.value(`PORT${letter}`) & ~direction);
  return clauses(
    [
      outputs.length > 0 ? `Outputs: ${outputs.join(', ')}` : 'All inputs',
      pullUps.length > 0 && `pull-ups: ${pullUps.join(', ')}`,
    ],
    '; ',
  );
}

export function pinInterruptWords(reader: RegisterReader): string {
  const external = [0, 1].map(
    (index) => reader.isSet(`INT${index}`) && `INT${index} on ${SENSES[reader.field(`ISC${index}`, 2)]}`,
  );
  const watched = [...'BCD'].flatMap((letter, index) =>
    reader.isSet(`PCIE${index}`) ? pinsIn(reader, letter, reader.value(`PCMSK${index}`)) : [],
  );
  return clauses([...external, watched.length > 0 && `Pin change on ${watched.join(', ')}`], '; ') || 'None is enabled';
}

export function adcWords(reader: RegisterReader): string {
  if (!reader.isSet('ADEN')) return 'ADC is off';
  const channel = reader.field('MUX', 4);
  const references = [
    'AREF',
    'AVCC',
    'a reserved reference',
    `the internal ${internalReferenceVolts(reader.mcu.chip)} V`,
  ];
  const trigger = TRIGGERS[reader.field('ADTS', 3)];
  return clauses([
    `ADC reads ${INNER_CHANNELS[channel] ?? `ADC${channel}`} against ${references[reader.field('REFS', 2)]}`,
    `clock ${reader.rate(adcDivisor(reader.field('ADPS', 3)))}`,
    reader.isSet('ADATE', 'ADFR') && (trigger === '' ? 'free running' : `started by ${trigger}`),
    reader.isSet('ADSC') && 'converting',
    reader.isSet('ADIE') && 'interrupt on',
  ]);
}

export function comparatorWords(reader: RegisterReader): string {
  if (reader.isSet('ACD')) return 'The comparator is off';
  const negative = reader.isSet('ACME') && !reader.isSet('ADEN') ? `ADC${reader.field('MUX', 3)}` : 'AIN1';
  return clauses([
    `${reader.isSet('ACBG') ? 'The bandgap' : 'AIN0'} is ${reader.isSet('ACO') ? '' : 'not '}above ${negative}`,
    reader.isSet('ACIC') && 'triggers input capture',
    reader.isSet('ACIE') && 'interrupt on',
  ]);
}
