// A webview's bundle in a browser tab, with a stand-in for what VS Code gives it.
import path from 'node:path';
import type { Page } from 'playwright-core';
import { type ThemeName, themeStyle } from './themes';

const dist = path.resolve(__dirname, '../../../dist');
/** Nothing listens here: the browser's requests are answered from this process. */
export const ORIGIN = 'http://127.0.0.1';
const POLICY = "default-src 'none'; script-src 'nonce-page'; style-src 'self'; font-src 'self'";

/** Exceptions, and what the content security policy refused, go to `errors`. */
export async function serveWebview<Message>(
  page: Page,
  bundle: string,
  errors: string[],
  receive: (message: Message) => unknown,
): Promise<void> {
  const body = `<!doctype html><html lang="en"><meta charset="utf-8"><title>${bundle}</title>
<link rel="stylesheet" href="${bundle}.css"><body><div id="root"></div><script nonce="page" src="${bundle}.js"></script>`;
  page.on('pageerror', (error) => errors.push(String(error.stack)));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  await page.route(`${ORIGIN}/**`, (route) => {
    const file = new URL(route.request().url()).pathname;
    if (file.startsWith(`/${bundle}`) || file.endsWith('.ttf')) return route.fulfill({ path: path.join(dist, file) });
    return route.fulfill({ contentType: 'text/html', headers: { 'Content-Security-Policy': POLICY }, body });
  });
  await page.exposeFunction('toExtension', (message: string) => receive(JSON.parse(message) as Message));
  await page.addInitScript(`globalThis.acquireVsCodeApi = () => ({
    postMessage: (message) => void toExtension(JSON.stringify(message)),
    getState: () => JSON.parse(sessionStorage.getItem('state')) ?? undefined,
    setState: (state) => sessionStorage.setItem('state', JSON.stringify(state)),
  })`);
}

/** The page may be reloading or closing, and then the message is lost. */
export function postToPage(page: Page, message: unknown): void {
  void page.evaluate(`postMessage(${JSON.stringify(message)})`).catch(() => undefined);
}

export async function applyTheme(page: Page, theme: ThemeName): Promise<void> {
  await page.evaluate(`document.documentElement.style.cssText = '${themeStyle(theme)}';
    document.body.className = 'vscode-${theme}'`);
}
