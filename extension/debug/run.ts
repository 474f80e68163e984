import type { DebugProtocol } from '@vscode/debugprotocol';
import type * as vscode from 'vscode';
import { CUSTOM_PREFIX } from '../../protocol/adapter-messages';
import type { SimulationRequests } from '../../protocol/requests';

export const DEBUG_TYPE = 'scanline';

export type RunState = 'building' | 'running' | 'paused';

const resumingRequests = ['continue', 'next', 'stepIn', 'stepOut', 'stepBack', 'reverseContinue'];

/** One debug session of ours. */
export class Run {
  state: RunState = 'building';
  /** Known once the firmware is loaded. */
  chip?: string;

  constructor(readonly session: vscode.DebugSession) {}

  /** The project's folder. */
  get folder(): string {
    return String(this.session.configuration.project);
  }

  async request<Method extends keyof SimulationRequests>(
    method: Method,
    params: SimulationRequests[Method]['params'],
  ): Promise<SimulationRequests[Method]['result']> {
    return (await this.session.customRequest(CUSTOM_PREFIX + method, params)) as SimulationRequests[Method]['result'];
  }

  /** Follows a message from the adapter, and says whether the state or the chip changed. */
  follow(message: DebugProtocol.Event | DebugProtocol.Response): boolean {
    const before = this.state;
    if (!('event' in message)) {
      // The protocol has no `continued` event for what the client itself asked for.
      if (message.success && resumingRequests.includes(message.command)) this.state = 'running';
    } else if (message.event === `${CUSTOM_PREFIX}loaded`) {
      this.chip = (message.body as { chip: string }).chip;
      this.state = 'running';
      return true;
    } else if (message.event === 'stopped') this.state = 'paused';
    else if (message.event === 'continued') this.state = 'running';
    return this.state !== before;
  }
}
