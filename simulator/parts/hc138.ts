// 74HC138: a decoder.
//
//   A, B, C  -> the address, A lowest        Y0..Y7 <- low for the address, else high
//   G1       -> high enables
//   G2A, G2B -> both low enable
//
// Not modelled: propagation delays, and so the glitches between two addresses.
import { pinNames } from '../../project/parts/part-description';
import type { Socket } from './socket';

const ONLY_G1_HIGH = 0b001;

export function hc138Model(socket: Socket): void {
  const outputs = socket.outputs(pinNames('Y', 8));
  socket.inputs(['A', 'B', 'C', 'G1', 'G2A', 'G2B'], 'logic', (levels) => {
    outputs.drive(0xff, levels >> 3 === ONLY_G1_HIGH ? 0xff ^ (1 << (levels & 7)) : 0xff);
  });
}
