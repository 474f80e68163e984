import { callChainOf } from '../../mcu/core/call-stack';
import type { Rule } from './rule';
import { ERASED_WORD } from './vector-table';

export const badInstruction: Rule = ({ board, reporter }) => {
  const { core, chip } = board.mcu;
  const hexWord = (value: number): string => `0x${value.toString(16).toUpperCase().padStart(4, '0')}`;
  core.badInstruction.on((opcode, origin) => {
    if (!reporter.isNews(opcode)) return;
    const address = hexWord(callChainOf(origin)[0]);
    const message =
      opcode === ERASED_WORD
        ? `The program has run into empty flash at ${address}. Look for a wrong function pointer, or for an array ` +
          'overrun that has changed a return address.'
        : `The ${chip.title} has no instruction ${hexWord(opcode)}, which the program runs at ${address}. Build for ` +
          `-mmcu=${chip.name}. If you did, look for a jump into data.`;
    reporter.report(opcode, { severity: 'error', message, cycle: core.io.instructionEnd, origin });
  });
};
