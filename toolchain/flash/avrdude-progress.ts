// avrdude draws a bar of 50 marks for each transfer, with no line end until it is full.

export interface FlashProgress {
  /** "Writing the flash". */
  readonly step: string;
  /** Of this step, 0 to 1. */
  readonly share: number;
}

const BAR_MARKS = 50;
const TEXT_KEPT = 400;
/** 6.3: `writing flash (310 bytes)`. 7: `writing 310 bytes flash`. 8: `Writing 310 bytes to flash`. */
const WRITE_OR_BAR =
  /\bwriting (?:\d+ bytes? (?:\S+ )??(?:to )?)?(flash|eeprom|[lhe]fuse)\b|(Writing|Reading) \| (#*)/gi;

/** Gives the function that takes avrdude's output, in pieces of any size. */
export function followProgress(report: (progress: FlashProgress) => void): (text: string) => void {
  let unfinished = '';
  let memory: string | undefined;
  return (text) => {
    const seen = unfinished + text;
    unfinished = seen.slice(seen.lastIndexOf('\n') + 1).slice(-TEXT_KEPT);
    for (const [, written, bar, marks] of seen.matchAll(WRITE_OR_BAR)) {
      if (written !== undefined) memory = { flash: 'flash', eeprom: 'EEPROM' }[written] ?? 'fuses';
      if (memory === undefined) continue;
      const step = `${bar === 'Reading' ? 'Verifying' : 'Writing'} the ${memory}`;
      report({ step, share: Math.min(1, (marks?.length ?? 0) / BAR_MARKS) });
    }
  };
}
