import { TimerLayout, type ChannelLayout, type TimerIndex } from '../timers/timer-layout';
import { WATCH_CRYSTAL_HZ } from '../timers/watch-crystal';
import { clauses, type RegisterReader } from './register-reader';

const PWM_NAMES = {
  fast: 'fast PWM',
  phase: 'phase correct PWM',
  'phase-frequency': 'phase and frequency correct PWM',
};
const MATCH_VERBS = { toggle: 'toggles', clear: 'goes low', set: 'goes high' };

function channelWords(
  reader: RegisterReader,
  layout: TimerLayout,
  channel: ChannelLayout,
  top: number,
): string | false {
  const action = layout.outputAction(channel);
  const { isPwm, isDualSlope } = layout.waveform;
  const compare = reader.value(`OCR${channel.suffix}`);
  const pin = `OC${channel.suffix}`;
  if (action === 'none') return false;
  if (compare > top) return `${pin} never matches, as OCR${channel.suffix} is above TOP`;
  if (!isPwm || action === 'toggle') return `${pin} ${MATCH_VERBS[action]} at ${compare}`;
  const pulse = isDualSlope ? compare / Math.max(top, 1) : (compare + 1) / (top + 1);
  return `${pin} is high ${Number(((action === 'clear' ? pulse : 1 - pulse) * 100).toFixed(1))}% of the time`;
}

function interruptWords(reader: RegisterReader, { index, channels }: TimerLayout): string | false {
  const sources = clauses([
    reader.isSet(`TOIE${index}`) && 'overflow',
    ...channels.map(({ letter, suffix }) => reader.isSet(`OCIE${suffix}`) && `compare ${letter || 'match'}`),
    index === 1 && reader.isSet('ICIE1', 'TICIE1') && 'capture',
  ]);
  return sources !== '' && `interrupt on ${sources}`;
}

export function timerWords(reader: RegisterReader, index: TimerIndex): string {
  const layout = new TimerLayout(reader.registers, index);
  const { clockSource, waveform, channels } = layout;
  const name = `Timer ${index}`;
  if (clockSource === 0) return `${name} is stopped`;
  if (waveform.kind === 'reserved') return `${name} is in the reserved mode ${layout.mode.value}`;

  const topRegister = waveform.top === 'ICR' ? 'ICR1' : `OCR${channels.at(0)?.suffix}`;
  const top = typeof waveform.top === 'number' ? waveform.top : reader.value(topRegister);
  const ticks = waveform.isDualSlope ? Math.max(2 * top, 1) : top + 1;
  const hasCrystal = index === 2 && reader.isSet('AS2');
  const cycles =
    typeof clockSource === 'number'
      ? ticks * clockSource * (hasCrystal ? reader.mcu.clock.hz / WATCH_CRYSTAL_HZ : 1)
      : 0;
  const every = `every ${cycles === 0 ? `${ticks} ${clockSource} edges on T${index}` : reader.duration(cycles)}`;

  let counting = `overflows ${every}`;
  if (waveform.kind === 'ctc') counting = `clears at ${topRegister} = ${top} ${every}`;
  else if (waveform.kind !== 'normal')
    counting = `makes ${PWM_NAMES[waveform.kind]} ${cycles === 0 ? every : `at ${reader.rate(cycles)}`}`;
  const outputs = channels.map((channel) => channelWords(reader, layout, channel, top));
  return clauses(
    [`${name} ${counting}`, hasCrystal && 'it runs from a watch crystal', ...outputs, interruptWords(reader, layout)],
    '; ',
  );
}
