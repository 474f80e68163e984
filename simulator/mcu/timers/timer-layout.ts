import type { RegisterBit, RegisterField, RegisterMap } from '../blocks/register-map';

export type TimerIndex = 0 | 1 | 2;

export interface Waveform {
  readonly kind: 'normal' | 'ctc' | 'fast' | 'phase' | 'phase-frequency' | 'reserved';
  readonly top: number | 'OCRA' | 'ICR';
  readonly isPwm: boolean;
  readonly isDualSlope: boolean;
  /** Whether COMnA = 1 toggles the pin in this PWM mode. */
  readonly togglesA: boolean;
}

function waveform(kind: Waveform['kind'], top: Waveform['top']): Waveform {
  const isDualSlope = kind === 'phase' || kind === 'phase-frequency';
  const togglesA = top === 'OCRA' || (kind === 'fast' && top === 'ICR');
  return { kind, top, isPwm: isDualSlope || kind === 'fast', isDualSlope, togglesA };
}

/** By WGM value. */
const EIGHT_BIT_WAVEFORMS = [
  waveform('normal', 0xff),
  waveform('phase', 0xff),
  waveform('ctc', 'OCRA'),
  waveform('fast', 0xff),
  waveform('reserved', 0xff),
  waveform('phase', 'OCRA'),
  waveform('reserved', 0xff),
  waveform('fast', 'OCRA'),
];
const SIXTEEN_BIT_WAVEFORMS = [
  waveform('normal', 0xffff),
  ...[0xff, 0x1ff, 0x3ff].map((top) => waveform('phase', top)),
  waveform('ctc', 'OCRA'),
  ...[0xff, 0x1ff, 0x3ff].map((top) => waveform('fast', top)),
  waveform('phase-frequency', 'ICR'),
  waveform('phase-frequency', 'OCRA'),
  waveform('phase', 'ICR'),
  waveform('phase', 'OCRA'),
  waveform('ctc', 'ICR'),
  waveform('reserved', 0xffff),
  waveform('fast', 'ICR'),
  waveform('fast', 'OCRA'),
];

/** A divisor, 0 when stopped, or an edge on the timer's pin. */
export type ClockSource = number | 'falling' | 'rising';

/** By CS value. */
const SHARED_CLOCK_SOURCES: readonly ClockSource[] = [0, 1, 8, 64, 256, 1024, 'falling', 'rising'];
const TIMER2_CLOCK_SOURCES: readonly ClockSource[] = [0, 1, 8, 32, 64, 128, 256, 1024];

export interface ChannelLayout {
  /** `A` or `B`; empty for the ATmega8's Timer2, which has one channel. */
  readonly letter: string;
  /** What follows OCR, OCF and OC in its names: `1A`. */
  readonly suffix: string;
  readonly outputMode: RegisterField;
  readonly force: RegisterBit;
}

/** What a compare match does to a channel's pin. In PWM, `clear` is the non-inverting mode and `set` the inverting. */
export type OutputAction = 'none' | 'toggle' | 'clear' | 'set';
const OUTPUT_ACTIONS: readonly OutputAction[] = ['none', 'toggle', 'clear', 'set'];

/** One timer's control bits, wherever this chip keeps them, and what they select. */
export class TimerLayout {
  readonly isWide: boolean;
  readonly max: number;
  readonly channels: readonly ChannelLayout[];
  readonly waveforms: readonly Waveform[];
  readonly mode: RegisterField;
  readonly clockSelect: RegisterField;

  constructor(
    registers: RegisterMap,
    readonly index: TimerIndex,
  ) {
    this.isWide = index === 1;
    this.max = this.isWide ? 0xffff : 0xff;
    this.waveforms = this.isWide ? SIXTEEN_BIT_WAVEFORMS : EIGHT_BIT_WAVEFORMS;
    this.mode = registers.field(`WGM${index}`, 4);
    this.clockSelect = registers.field(`CS${index}`, 3);
    this.channels = ['', 'A', 'B']
      .map((letter) => ({ letter, suffix: `${index}${letter}` }))
      .filter(({ suffix }) => registers.find(`OCR${suffix}`))
      .map(({ letter, suffix }) => ({
        letter,
        suffix,
        outputMode: registers.field(`COM${suffix}`, 2),
        force: registers.bit(`FOC${suffix}`),
      }));
  }

  get waveform(): Waveform {
    return this.waveforms[this.mode.value];
  }

  get clockSource(): ClockSource {
    return (this.index === 2 ? TIMER2_CLOCK_SOURCES : SHARED_CLOCK_SOURCES)[this.clockSelect.value];
  }

  outputAction(channel: ChannelLayout): OutputAction {
    const action = OUTPUT_ACTIONS[channel.outputMode.value];
    const { isPwm, togglesA } = this.waveform;
    return action === 'toggle' && isPwm && !(togglesA && channel.letter === 'A') ? 'none' : action;
  }
}
