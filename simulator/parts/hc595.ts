// 74HC595 and TPIC6B595: a shift register and a latch.
//
//   SER   -> data          Q0..Q7 <- the latch; floating while OE is high
//   SRCLK -> shifts        Q7S    <- the last bit of the shift register; never floats
//   RCLK  -> latches
//   SRCLR -> low clears the shift register, not the latch
//
// Both clocks act on the rising edge. The TPIC6B595's Q0..Q7 are open drains: a stored 1 sinks and a 0 floats.
// Not modelled: propagation delays, set-up and hold times, and the random contents at power-up.
import { pinNames } from '../../project/parts/part-description';
import type { Socket } from './socket';

function latchedRegister(socket: Socket, isOpenDrain: boolean): void {
  const stage = socket.shiftStage({ bits: 8, data: 'SER', clock: 'SRCLK', serialOut: 'Q7S' });
  const latch = socket.register('latch', 8);
  const outputs = socket.outputs(pinNames('Q', 8));
  const disabled = socket.inputs(['OE'], 'logic', show);

  function show(): void {
    if (disabled.levels !== 0) outputs.drive(0, 0);
    else if (isOpenDrain) outputs.drive(latch.value, 0);
    else outputs.drive(0xff, latch.value);
  }

  socket.inputs(['SRCLR'], 'logic', (level) => stage.holdClear(level === 0));
  socket.onRisingEdge('RCLK', (cycle) => {
    latch.value = stage.value;
    show();
    socket.reportLatch(cycle);
  });
}

export function hc595Model(socket: Socket): void {
  latchedRegister(socket, false);
}

export function tpic6b595Model(socket: Socket): void {
  latchedRegister(socket, true);
}
