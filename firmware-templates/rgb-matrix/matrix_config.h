/* Describe your board here. A -D flag, or "defines" in scanline.json, overrides any of it. */
#ifndef MATRIX_CONFIG_H
#define MATRIX_CONFIG_H

#ifndef MATRIX_ROWS
#define MATRIX_ROWS 8
#endif
#ifndef MATRIX_COLUMNS
#define MATRIX_COLUMNS 8
#endif

/* 3 for RGB. With 1, an LED is as bright as the brightest channel of its pixel. */
#ifndef MATRIX_CHANNELS
#define MATRIX_CHANNELS 3
#endif

/* 0: the column bits go out as RGBRGB..., 1: as RR...GG...BB... */
#ifndef MATRIX_GROUP_BY_COLOR
#define MATRIX_GROUP_BY_COLOR 0
#endif

/* The bit that turns a row on: 0 for PNP transistors, 1 for NPN ones or a UDN2981. */
#ifndef MATRIX_ROW_ON
#define MATRIX_ROW_ON 0
#endif

/* The bit that lights an LED: 0 for 74HC595 on cathodes, 1 for 74HC595 on anodes or a DM13A. */
#ifndef MATRIX_COLUMN_ON
#define MATRIX_COLUMN_ON 0
#endif

/* The least time for which all rows are off between two rows, or 0 for none. A UDN2981 needs 2 or more. */
#ifndef MATRIX_BLANK_US
#define MATRIX_BLANK_US 3
#endif

/* Bits shown of each channel, 1 to 5. Each is a pass over the row, twice as long as the one before. */
#ifndef MATRIX_COLOR_BITS
#define MATRIX_COLOR_BITS (MATRIX_ROWS * MATRIX_COLUMNS > 128 ? 3 : 4)
#endif

#ifndef MATRIX_REFRESH_HZ
#define MATRIX_REFRESH_HZ 100
#endif

/* Any pin but MOSI, MISO and SCK. */
#ifndef MATRIX_LATCH_PORT
#define MATRIX_LATCH_PORT PORTB
#define MATRIX_LATCH_DDR DDRB
#define MATRIX_LATCH_PIN PB2
#endif

#endif
