/* Something for each input of the panel: the button lights one LED, ADC0 above half lights the other, and the serial
 * port echoes. A bit-banged MAX7219 shows a diagonal. */
#include <avr/io.h>
#include <util/delay.h>

static void send_to_driver(uint8_t address, uint8_t value) {
  uint16_t word = address << 8 | value;
  PORTB &= ~_BV(PB2);
  for (uint8_t bit = 0; bit < 16; bit++, word <<= 1) {
    PORTB = word & 0x8000 ? _BV(PB0) : 0;
    PORTB |= _BV(PB1);
    PORTB &= ~_BV(PB1);
  }
  PORTB |= _BV(PB2);
}

static void put(char letter) {
  loop_until_bit_is_set(UCSR0A, UDRE0);
  UDR0 = letter;
}

int main(void) {
  DDRB = _BV(PB0) | _BV(PB1) | _BV(PB2);
  DDRD = _BV(PD4) | _BV(PD5);
  PORTD = _BV(PD2);
  UBRR0 = 51;
  UCSR0B = _BV(RXEN0) | _BV(TXEN0);
  ADMUX = _BV(REFS0);

  send_to_driver(0x0B, 7);
  send_to_driver(0x0A, 15);
  send_to_driver(0x0C, 1);
  for (uint8_t row = 0; row < 8; row++) send_to_driver(row + 1, 0x80 >> row);
  for (const char *text = "<b>ready</b>\r\n"; *text; text++) put(*text);

  for (;;) {
    ADCSRA = _BV(ADEN) | _BV(ADSC) | 6;
    _delay_us(300);
    PORTD = _BV(PD2) | (bit_is_clear(PIND, PD2) ? _BV(PD4) : 0) | (ADC > 512 ? _BV(PD5) : 0);
    if (bit_is_set(UCSR0A, RXC0)) put(UDR0);
  }
}
