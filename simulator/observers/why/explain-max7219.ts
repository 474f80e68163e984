// The MAX7219 scans by itself, so its outputs are explained by its registers and the words that wrote them.
import type { Cause } from '../../../protocol/analysis';
import { MOST_TRANSFERS } from '../transfers/transfers';
import { hexByte, timeOf } from '../wording';
import type { NetExplainer, Output } from './explain-net';

const Address = { firstDigit: 0x1, decode: 0x9, scanLimit: 0xb, shutdown: 0xc, test: 0xf } as const;

export function explainMax7219(explainer: NetExplainer, { part, pin, index, statement }: Output): Cause {
  const { board, transfers, ledNets } = explainer;
  const values = board.partRegisters(part.name);
  const register = (name: string): number => values[part.registers.findIndex((each) => each.name === name)];

  function lastWrite(address: number): Cause[] {
    const bytes = transfers
      .before(board.mcu.core.cycles + 1, MOST_TRANSFERS)
      .filter(({ endedIn }) => endedIn === part.name);
    // Words are counted from the newest, since the list may begin in the middle of one.
    const at = bytes.findLastIndex(({ sent }, place) => (bytes.length - place) % 2 === 0 && (sent & 0x0f) === address);
    if (at < 0) return [];
    const { sent, from, source, calledFrom } = bytes[at + 1];
    const text = `${hexByte(sent)} was sent to register ${hexByte(address)} at ${timeOf(board, from)}.`;
    return [{ text, cycle: from, source, calledFrom, because: [] }];
  }
  const because = (reason: string, address: number): Cause => ({
    text: `${statement}: ${reason}.`,
    because: lastWrite(address),
  });

  if (register('test') !== 0) return because('the display test is on, which lights every LED', Address.test);
  if (register('shutdown') === 0) {
    return because(
      `the MAX7219 is shut down, as at power-up. Write 1 to register ${hexByte(Address.shutdown)}`,
      Address.shutdown,
    );
  }
  if (pin.name.startsWith('DIG')) {
    const limit = register('scanLimit');
    const reason =
      index > limit
        ? `the scan limit is ${limit}, so digit ${index} gets no turn`
        : `the MAX7219 scans digits 0 to ${limit} in turn`;
    return because(reason, Address.scanLimit);
  }
  const digit = part.pins.filter(({ name }) => name.startsWith('DIG')).findIndex(({ net }) => ledNets.includes(net));
  if (digit < 0) return { text: `${statement}: it shows bit ${index} of each digit in turn.`, because: [] };
  const value = register(`digit${digit}`);
  if ((register('decode') >> digit) & 1) {
    return because(
      `digit ${digit} holds ${hexByte(value)}, and the decode mode shows it as a 7-segment figure`,
      Address.decode,
    );
  }
  return because(
    `digit ${digit} holds ${hexByte(value)}, whose bit ${index} is ${(value >> index) & 1}`,
    Address.firstDigit + digit,
  );
}
