// NPN and PNP transistors with their base resistors, and the ULN2803, which is eight NPN Darlingtons.
//
//   INn  -> NPN: high turns it on. PNP: low turns it on. Floating turns either off.
//   OUTn <- NPN: sinks. PNP: sources. Floating while off.
//
// Not modelled: base current, gain and switching time.
import type { TransistorOptions } from '../../project/parts/line-drivers';
import { pinNames } from '../../project/parts/part-description';
import type { Socket } from './socket';

const GROUP = 16;

function transistors(socket: Socket, count: number, dropVolts: number, sources: boolean): void {
  const [inputPins, outputPins] = [pinNames('IN', count), pinNames('OUT', count)];
  for (let first = 0; first < count; first += GROUP) {
    const outputs = socket.outputs(outputPins.slice(first, first + GROUP), { dropVolts });
    socket.inputs(inputPins.slice(first, first + GROUP), sources ? 'sunk' : 'high', (on) => {
      outputs.drive(on, sources ? on : 0);
    });
  }
}

export function npnModel(socket: Socket, { count, dropVolts }: TransistorOptions): void {
  transistors(socket, count, dropVolts, false);
}

export function pnpModel(socket: Socket, { count, dropVolts }: TransistorOptions): void {
  transistors(socket, count, dropVolts, true);
}

export function uln2803Model(socket: Socket, { dropVolts }: Pick<TransistorOptions, 'dropVolts'>): void {
  transistors(socket, 8, dropVolts, false);
}
