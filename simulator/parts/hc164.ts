// 74HC164: a shift register with no latch.
//
//   A, B -> data, ANDed                  Q0..Q7 <- the shift register
//   CLK  -> shifts on the rising edge
//   CLR  -> low clears
//
// Not modelled: propagation delays, set-up and hold times, and the random contents at power-up.
import { pinNames } from '../../project/parts/part-description';
import type { Socket } from './socket';

export function hc164Model(socket: Socket): void {
  const outputs = socket.outputs(pinNames('Q', 8));
  const stage = socket.shiftStage({ bits: 8, data: 'A', gate: 'B', clock: 'CLK' }, show);

  function show(): void {
    outputs.drive(0xff, stage.value);
  }

  stage.follow(true);
  socket.inputs(['CLR'], 'logic', (level) => {
    stage.holdClear(level === 0);
    show();
  });
}
