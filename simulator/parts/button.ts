// A push button.
//
//   A, B: joined while it is pressed
//
// Not modelled: bounce.
import type { Socket } from './socket';

export function buttonModel(socket: Socket): void {
  socket.pushButton('A', 'B');
}
