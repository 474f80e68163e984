import type { Page } from 'playwright-core';

/** The Run and Debug view and the debug toolbar. */
export class DebugView {
  constructor(private readonly page: Page) {}

  get toolbar() {
    return this.page.locator('.debug-toolbar');
  }

  /** Clicks a toolbar button by the start of its label: `Step Back`, `Stop`. */
  async click(label: string) {
    await this.toolbar.locator(`[aria-label^="${label}"]:not(.disabled)`).first().click();
  }

  /** The Call Stack view from the top, each frame as `TIMER0_OVF_vect main.c:52`. */
  stack() {
    return this.page.locator('.debug-call-stack .stack-frame').evaluateAll((frames) =>
      frames.map((frame) => {
        const text = (selector: string) => frame.querySelector(selector)?.textContent ?? '';
        return `${text('.label')} ${text('.file-name')}:${text('.line-number').split(':')[0]}`;
      }),
    );
  }

  /** Waits until the run is paused at this line of the file that is showing. */
  async stoppedAt(file: string, line: number) {
    const top = this.page.locator('.debug-call-stack .stack-frame').first();
    const there = top.filter({ has: this.page.locator('.file-name', { hasText: file }) });
    await there.locator('.line-number', { hasText: new RegExp(`^${line}(:|$)`) }).waitFor({ state: 'attached' });
    await this.page.locator('.debug-top-stack-frame-line').first().waitFor({ state: 'attached' });
  }

  async openScope(name: string) {
    const scope = this.page.locator('.debug-variables .monaco-list-row', {
      has: this.page.locator('.scope', { hasText: name }),
    });
    // The editor may have opened it already, in which case the click closes it. The key only ever opens.
    await scope.click();
    await this.page.keyboard.press('ArrowRight');
  }

  /** The row of a variable in a scope that is open. Its `.value` holds the value. */
  variable(name: string) {
    const has = this.page.locator('.name', { hasText: new RegExp(`^${name}\\b`) });
    return this.page.locator('.debug-variables .monaco-list-row', { has });
  }

  async stop() {
    await this.click('Stop');
    await this.toolbar.waitFor({ state: 'hidden' });
  }
}
