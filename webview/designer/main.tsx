import '@vscode/codicons/dist/codicon.css';
import '../panel/panel.css';
import '../panel/toolbar/toolbar.css';
import '../panel/widgets/widgets.css';
import './designer.css';
import { render } from 'preact';
import type { ToDesigner } from '../../protocol/designer-messages';
import { Designer } from './designer';
import { listenForShortcuts } from './shortcuts';
import { Studio, type WebviewApi } from './studio';

declare function acquireVsCodeApi(): WebviewApi;

const studio = new Studio(acquireVsCodeApi());
render(<Designer studio={studio} />, document.getElementById('root') ?? document.body);
listenForShortcuts(studio);
window.addEventListener('message', ({ data }: MessageEvent<ToDesigner>) => studio.receive(data));
studio.send({ type: 'ready' });
