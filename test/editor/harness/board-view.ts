import type { FrameLocator } from 'playwright-core';

/** What the board panel shows. Poll these: the panel follows the debugger a moment later. */
export class BoardView {
  constructor(readonly frame: FrameLocator) {}

  /** `running`, `paused`, `ended`, `building` or `not-started`. */
  state() {
    return this.frame.locator('.panel').getAttribute('data-state');
  }

  /** As bits, the highest first. */
  register(part: string, register: 'shift' | 'latch') {
    return this.frame.locator(`[data-part="${part}"] [data-register="${register}"]`).getAttribute('data-bits');
  }

  /** The last whole scan as text art, a string for each row. */
  picture(display = 'display') {
    return this.rows(display, 'data-picture');
  }

  /** The LEDs that conduct at this instant, while paused. */
  conducting(display = 'display') {
    return this.rows(display, 'data-conducting');
  }

  readout(name: 'time' | 'cycles' | 'speed' | 'refresh') {
    return this.frame.locator(`[data-readout="${name}"]`).innerText();
  }

  private async rows(display: string, attribute: string) {
    return (await this.frame.locator(`[data-display="${display}"]`).getAttribute(attribute))?.split('/');
  }
}
