import { spiDivisor, spiMode } from '../serial/spi';
import { twiPeriodCycles } from '../serial/twi';
import { decodeFormat } from '../serial/usart-format';
import { clauses, type RegisterReader } from './register-reader';

export function spiWords(reader: RegisterReader): string {
  if (!reader.isSet('SPE')) return 'SPI is off';
  const control = reader.value('SPCR');
  const isMaster = reader.isSet('MSTR');
  return clauses([
    isMaster ? 'SPI master' : 'SPI slave',
    `mode ${spiMode(control)}`,
    isMaster && reader.rate(spiDivisor(control, reader.value('SPSR'))),
    reader.isSet('DORD') ? 'LSB first' : 'MSB first',
    reader.isSet('SPIE') && 'interrupt on',
    isMaster && !reader.isSet('DDB2') && '/SS is an input',
  ]);
}

export function usartWords(reader: RegisterReader): string {
  const isSet = (bit: string): boolean => reader.isSet(`${bit}0`, bit);
  const directions = clauses([isSet('TXEN') && 'sends', isSet('RXEN') && 'receives'], ' and ');
  if (directions === '') return 'USART is off';
  const rate = (reader.value('UBRR0H', 'UBRRH') << 8) | reader.value('UBRR0L', 'UBRRL');
  // Bit 7 of the ATmega8's UCSRC is URSEL, and no part of the mode.
  const controlC = reader.value('UCSR0C') | (reader.value('UCSRC') & 0x7f);
  const format = decodeFormat(controlC, rate, isSet('U2X'), reader.isSet('UCSZ02', 'UCSZ2'));
  const interrupts = clauses([
    isSet('RXCIE') && 'receive',
    isSet('UDRIE') && 'buffer empty',
    isSet('TXCIE') && 'send complete',
  ]);
  const baud = Math.round(reader.mcu.clock.hz / format.bitCycles);
  const frame = `${format.dataBits}${format.parity[0].toUpperCase()}${format.stopBits}`;
  const settings =
    format.mode === 'SPI master'
      ? `USART as SPI master, mode ${format.spiMode}, ${reader.rate(format.bitCycles)}, ${format.isLsbFirst ? 'LSB' : 'MSB'} first`
      : clauses([`USART ${directions} at ${baud} baud`, frame, format.mode === 'synchronous' && format.mode]);
  return clauses([settings, interrupts !== '' && `interrupt on ${interrupts}`], '; ');
}

export function twiWords(reader: RegisterReader): string {
  if (!reader.isSet('TWEN')) return 'TWI is off';
  const status = reader.value('TWSR');
  const code = (status & 0xf8).toString(16).toUpperCase().padStart(2, '0');
  return `TWI at ${reader.rate(twiPeriodCycles(reader.value('TWBR'), status))}, status 0x${code}`;
}
