import { randomBytes } from 'node:crypto';
import * as vscode from 'vscode';

/** Sent for each `setState` of a page, since the editor forgets a webview's state when its tab is closed. */
export interface StateMessage {
  readonly type: 'state';
  readonly state: unknown;
}

export interface WebviewPage {
  /** The page is made of `dist/<bundle>.js` and `dist/<bundle>.css`, and mounts on `#root`. */
  readonly bundle: string;
  readonly title: string;
  /** What `getState` gives when the editor has no state of its own. */
  readonly state?: unknown;
}

export function loadWebviewPage(webview: vscode.Webview, extensionUri: vscode.Uri, page: WebviewPage): void {
  const dist = vscode.Uri.joinPath(extensionUri, 'dist');
  const address = (ending: string): string =>
    webview.asWebviewUri(vscode.Uri.joinPath(dist, page.bundle + ending)).toString();
  const nonce = randomBytes(16).toString('hex');
  const policy = [
    "default-src 'none'",
    `script-src 'nonce-${nonce}'`,
    `style-src ${webview.cspSource}`,
    `font-src ${webview.cspSource} data:`,
    `img-src ${webview.cspSource} data:`,
  ];
  webview.options = { enableScripts: true, localResourceRoots: [dist] };
  webview.html = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <link rel="stylesheet" href="${address('.css')}">
    <title>${page.title}</title>
  </head>
  <body>
    <div id="root"></div>
    <script nonce="${nonce}">${stateKeeper(page.state)}</script>
    <script nonce="${nonce}" src="${address('.js')}"></script>
  </body>
</html>`;
}

function stateKeeper(state: unknown): string {
  const literal = JSON.stringify(state ?? null).replaceAll('<', '\\u003c');
  return `{
    const editor = acquireVsCodeApi();
    globalThis.acquireVsCodeApi = () => ({
      postMessage: editor.postMessage,
      getState: () => editor.getState() ?? ${literal} ?? undefined,
      setState: (state) => {
        editor.postMessage({ type: 'state', state });
        return editor.setState(state);
      },
    });
  }`;
}
