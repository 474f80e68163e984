import type { Rule } from './rule';

export const stackOverflow: Rule = ({ board, reporter, stack }) => {
  const { core, chip } = board.mcu;
  stack.overflowed.on((floor, origin) => {
    if (!reporter.isNews('')) return;
    const isHeap = floor > (board.firmware.staticDataEnd ?? chip.ramStart);
    const victim = floor === chip.ramStart ? 'the I/O registers' : isHeap ? 'the heap' : 'static data';
    const room =
      floor === chip.ramStart
        ? `the chip has ${chip.ramBytes} bytes of RAM`
        : `only ${core.ramEnd + 1 - floor} of the ${chip.ramBytes} bytes of RAM are free for it`;
    const message =
      `The stack has grown to ${stack.measure().deepestBytes} bytes and overwrites ${victim}: ${room}. Look for deep ` +
      'recursion and large local arrays, and keep constant tables in flash with PROGMEM.';
    reporter.report('', { severity: 'error', message, cycle: core.cycles, origin });
  });
};
