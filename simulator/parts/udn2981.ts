// UDN2981 and MIC2981: eight source drivers.
//
//   IN0..IN7 -> high turns its output on; low or floating turns it off, after `turnOff`
//   OUT0..OUT7 <- the supply less `dropVolts`, or floating
//
// Not modelled: the turn-on delay, how both figures depend on the load, and a load supply apart from the board's.
import type { SourceDriverOptions } from '../../project/parts/line-drivers';
import { pinNames } from '../../project/parts/part-description';
import type { Socket } from './socket';

export function udn2981Model(socket: Socket, { turnOff, dropVolts }: SourceDriverOptions): void {
  const outputs = socket.outputs(pinNames('OUT', 8), { dropVolts });
  const conducting = socket.hiddenRegister();
  const lastInputs = socket.hiddenRegister();
  const turnOffTimers = Array.from({ length: 8 }, (_, channel) =>
    socket.timer(() => conduct(conducting.value & ~(1 << channel))),
  );

  function conduct(channels: number): void {
    conducting.value = channels;
    outputs.drive(channels, channels);
  }

  socket.inputs(pinNames('IN', 8), 'high', (levels, cycle) => {
    if (turnOff === 0) return conduct(levels);
    const moved = levels ^ lastInputs.value;
    lastInputs.value = levels;
    for (let channel = 0; moved >> channel !== 0; channel++) {
      if (((moved >> channel) & 1) === 0) continue;
      if ((levels >> channel) & 1) turnOffTimers[channel].cancel();
      else turnOffTimers[channel].start(cycle, turnOff);
    }
    conduct(conducting.value | levels);
  });
}
