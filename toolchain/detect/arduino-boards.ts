// The chips and clocks of common boards, by the names that Arduino's and PlatformIO's files give them.

export interface BoardFacts {
  readonly mcu?: string;
  readonly clockHz?: number;
}

/** Boards whose name does not hold their chip. */
const chipsByBoard: Readonly<Record<string, string>> = {
  uno: 'atmega328p',
  unomini: 'atmega328p',
  uno_mini: 'atmega328p',
  unowifi: 'atmega328p',
  nano: 'atmega328p',
  diecimila: 'atmega328p',
  mini: 'atmega328p',
  pro: 'atmega328p',
  bt: 'atmega328p',
  ethernet: 'atmega328p',
  fio: 'atmega328p',
  lilypad: 'atmega328p',
  metro: 'atmega328p',
  sparkfun_redboard: 'atmega328p',
  atmegang: 'atmega168',
  mega: 'atmega2560',
  leonardo: 'atmega32u4',
  micro: 'atmega32u4',
};

/** `nano` with the option `cpu=atmega168`, or `pro8MHzatmega328`, or a bare chip such as `ATmega88P`. */
export function boardFacts(board: string, options: string = ''): BoardFacts {
  const name = board.toLowerCase();
  const text = `${name.replace('atmegang', '')} ${options.toLowerCase()}`;
  if (/^at(mega|tiny)\d+[a-z]*$/.test(name)) return { mcu: name, clockHz: 16e6 };
  const named = /atmega\d+(u\d|pb)?/.exec(text)?.[0].replace(/328$/, '328p');
  const mcu = named ?? (Object.hasOwn(chipsByBoard, name) ? chipsByBoard[name] : undefined);
  return mcu === undefined ? {} : { mcu, clockHz: /8mhz|^fio|^lilypad/.test(text) ? 8e6 : 16e6 };
}
