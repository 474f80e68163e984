// The panel's end of the messages to and from the extension.
import type { FromPanel, PanelRequest, ToPanel } from '../../../protocol/panel-messages';
import type { PanelRequests } from '../../../protocol/requests';
import { Store } from './store';

/** What `acquireVsCodeApi` returns. */
export interface WebviewApi {
  postMessage(message: FromPanel): void;
  getState(): unknown;
  setState(state: unknown): void;
}

export type Method = keyof PanelRequests;
export type Params<Name extends Method> = PanelRequests[Name]['params'];
export type Result<Name extends Method> = PanelRequests[Name]['result'];
export type Announcement = Exclude<ToPanel, { id: number }>;

interface Pending {
  resolve(result: unknown): void;
  reject(error: Error): void;
}

export class Connection {
  /** Why the last thing that the user asked for was not done. */
  readonly failure = new Store<string | undefined>(undefined);
  private readonly pending = new Map<number, Pending>();
  private nextId = 1;

  constructor(private readonly api: WebviewApi) {}

  open(listener: (message: Announcement) => void): void {
    window.addEventListener('message', ({ data }: MessageEvent<ToPanel>) => {
      if (data.type !== 'reply' && data.type !== 'failure') return listener(data);
      const pending = this.pending.get(data.id);
      this.pending.delete(data.id);
      if (data.type === 'reply') pending?.resolve(data.result);
      else pending?.reject(new Error(data.message));
    });
    this.api.postMessage({ type: 'ready' });
  }

  /** Asks for something to show. A hidden panel holds the question until it is shown again. */
  async ask<Name extends Method>(method: Name, params: Params<Name>): Promise<Result<Name>> {
    while (document.hidden) {
      await new Promise((resolve) => document.addEventListener('visibilitychange', resolve, { once: true }));
    }
    return this.send(method, params);
  }

  /** Does something for the user, and shows why if it fails. */
  act<Name extends Method>(
    method: Name,
    params: Params<Name>,
    onDone?: (result: Result<Name>) => void,
    onFailed?: () => void,
  ): void {
    this.failure.set(undefined);
    this.send(method, params).then(onDone, (error: Error) => {
      this.failure.set(error.message);
      onFailed?.();
    });
  }

  private send<Name extends Method>(method: Name, params: Params<Name>): Promise<Result<Name>> {
    const id = this.nextId++;
    return new Promise((resolve, reject) => {
      this.pending.set(id, { resolve, reject });
      this.api.postMessage({ type: 'request', id, method, params } as PanelRequest);
    });
  }
}
