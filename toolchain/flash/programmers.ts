import type { Project } from '../../project/project';

export interface Programmer {
  /** As avrdude names it. */
  readonly id: string;
  readonly title: string;
  /** `usb`: avrdude finds it. `either`: an id that Scanline does not know. */
  readonly link: 'usb' | 'serial' | 'either';
  /** Code on the chip itself, which erases as it writes and reaches neither fuses nor EEPROM. */
  readonly isBootloader?: boolean;
  /** Its ISP clock cannot be set: avrdude 8 fails when it tries that on the ArduinoISP sketch. */
  readonly hasFixedClock?: boolean;
  readonly baud?: number;
}

export const ARDUINO_AS_ISP = 'arduino_as_isp';
export const ARDUINO_BOOTLOADER = 'arduino';

/** Those that are offered. */
export const ispProgrammers: readonly Programmer[] = [
  { id: 'usbasp', title: 'USBasp', link: 'usb' },
  { id: 'usbtiny', title: 'USBtinyISP', link: 'usb' },
  { id: 'avrispmkII', title: 'AVRISP mkII', link: 'usb' },
  { id: 'dragon_isp', title: 'AVR Dragon', link: 'usb' },
  { id: 'stk500v2', title: 'STK500', link: 'serial' },
  { id: ARDUINO_AS_ISP, title: 'Arduino as ISP', link: 'serial', hasFixedClock: true, baud: 19_200 },
];

export const bootloaderRates = [
  { baud: 115_200, boards: 'Uno, Nano, Mini' },
  { baud: 57_600, boards: 'Nano with the old bootloader, Pro Mini, Duemilanove' },
  { baud: 19_200, boards: 'Boards with an ATmega168 or ATmega8' },
] as const;

const OTHER_BOOTLOADERS = ['urclock', 'wiring', 'avr109', 'avr911', 'butterfly', 'xbee'];

const knownProgrammers: readonly Programmer[] = [
  ...ispProgrammers,
  { id: ARDUINO_BOOTLOADER, title: 'Arduino bootloader', link: 'serial', isBootloader: true },
  ...OTHER_BOOTLOADERS.map((id): Programmer => ({ id, title: `${id} bootloader`, link: 'serial', isBootloader: true })),
  ...['stk500v1', 'avrisp'].map((id): Programmer => ({ id, title: id, link: 'serial', hasFixedClock: true })),
  ...['stk500', 'avr910', 'buspirate'].map((id): Programmer => ({ id, title: id, link: 'serial' })),
];

/** avrdude takes its ids in any letter case. */
export function programmerWithId(id: string): Programmer {
  const known = knownProgrammers.find((programmer) => programmer.id.toLowerCase() === id.toLowerCase());
  return known ?? { id, title: id, link: 'either' };
}

/** The rate of the board that the project is most likely for, as in the Arduino core's boards.txt. */
export function bootloaderBaud({ chip, clockHz, build }: Project): number {
  if (chip.flashBytes < 32_768) return 19_200;
  const board = build.kind === 'sketch' ? (build.fqbn ?? '') : '';
  return clockHz <= 8e6 || /atmega328old|:(pro|diecimila|fio|lilypad)\b/.test(board) ? 57_600 : 115_200;
}
