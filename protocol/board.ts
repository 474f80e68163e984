// What is on the board. It is sent once for each run.

/** 0 is low, 1 is high, 2 is floating, and 3 is two outputs fighting. */
export type Level = 0 | 1 | 2 | 3;

export interface BoardLayout {
  /** `ATmega88`. */
  readonly chip: string;
  readonly clockHz: number;
  readonly supplyVolts: number;
  /** Interrupt names by vector number: `TIMER0_OVF_vect`. */
  readonly vectors: readonly string[];
  /** A net's number is its index here. Every MCU pin has a net, wired or not. */
  readonly nets: readonly NetLayout[];
  readonly mcuPins: readonly { readonly name: string; readonly net: number }[];
  readonly analogChannels: number;
  readonly parts: readonly PartLayout[];
  /** Shift registers that feed one another, each chain from the MCU outwards. */
  readonly chains: readonly (readonly string[])[];
  readonly displays: readonly DisplayLayout[];
}

export interface NetLayout {
  /** The pin that drives it: `PB5`, `red.Q3`. */
  readonly name: string;
  /** What it is for, where that is known: `SCK`, `MOSI`, `MISO`, `latch`, `/OE`, `row 3`. */
  readonly purpose?: string;
  readonly pins: readonly string[];
}

export interface PartLayout {
  readonly name: string;
  readonly type: string;
  readonly title: string;
  readonly pins: readonly PinLayout[];
  /** The part's inner state, such as `shift` and `latch`. Snapshots give the values in this order. */
  readonly registers: readonly { readonly name: string; readonly bits: number }[];
  /** Present on a part that can be pressed. */
  readonly button?: { readonly key?: string };
}

export interface PinLayout {
  readonly name: string;
  readonly role: 'data' | 'clock' | 'latch' | 'enable' | 'clear' | 'input' | 'output' | 'serial-out' | 'terminal';
  readonly activeLow: boolean;
  readonly net: number;
}

/** A matrix, or a single LED as one row and one column. */
export interface DisplayLayout {
  readonly name: string;
  readonly rows: number;
  readonly columns: number;
  readonly colors: readonly string[];
  readonly rowsAre: 'anodes' | 'cathodes';
  readonly rowNets: readonly number[];
  /** By colour, then column. */
  readonly columnNets: readonly (readonly number[])[];
}

export interface LedAddress {
  readonly display: string;
  readonly color: string;
  readonly row: number;
  readonly column: number;
}
