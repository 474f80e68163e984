import '@vscode/codicons/dist/codicon.css';
import './panel.css';
import './widgets/widgets.css';
import { render } from 'preact';
import { Connection, type WebviewApi } from './host/connection';
import { Session } from './host/session';
import { ViewStore } from './host/view-state';
import { Panel } from './panel';

declare function acquireVsCodeApi(): WebviewApi;

const api = acquireVsCodeApi();
const connection = new Connection(api);
const views = new ViewStore(api);
const session = new Session(connection, views);

render(
  <Panel connection={connection} session={session} views={views} />,
  document.getElementById('root') ?? document.body,
);
connection.open((message) => session.receive(message));
