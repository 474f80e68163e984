// The colours that the panel uses, about as VS Code's built-in themes set them. The editor tests show the real ones.

/** Dark, light, high contrast. An empty one is not set in that theme. */
const COLORS: Record<string, readonly [string, string, string]> = {
  foreground: ['#cccccc', '#3b3b3b', '#ffffff'],
  'editor-background': ['#1f1f1f', '#ffffff', '#000000'],
  contrastBorder: ['', '', '#6fc3df'],
  focusBorder: ['#0078d4', '#005fb8', '#f38518'],
  'charts-blue': ['#59a4f9', '#0063d3', '#59a4f9'],
  'charts-yellow': ['#cca700', '#bf8803', '#ffd370'],
  'charts-green': ['#89d185', '#388a34', '#89d185'],
  'charts-purple': ['#b180d7', '#652d90', '#b180d7'],
  'charts-red': ['#f14c4c', '#e51400', '#f48771'],
  'editorError-foreground': ['#f14c4c', '#e51400', '#f48771'],
  'editorWarning-foreground': ['#cca700', '#bf8803', '#ffd370'],
  'editorInfo-foreground': ['#59a4f9', '#0063d3', '#59a4f9'],
  'editorWidget-background': ['#202020', '#f8f8f8', '#0c141f'],
  'widget-shadow': ['#0000005c', '#00000029', ''],
  'input-foreground': ['#cccccc', '#3b3b3b', '#ffffff'],
  'input-background': ['#313131', '#ffffff', '#000000'],
  'input-placeholderForeground': ['#989898', '#767676', '#ffffffb3'],
  'inputOption-activeBackground': ['#2489db82', '#bed6ed', 'transparent'],
  'inputOption-activeBorder': ['#2488db', '#005fb8', '#6fc3df'],
  'toolbar-hoverBackground': ['#5a5d5e50', '#b8b8b850', ''],
  'list-hoverBackground': ['#2a2d2e', '#f2f2f2', '#ffffff1a'],
  'button-background': ['#0078d4', '#005fb8', '#000000'],
  'button-hoverBackground': ['#026ec1', '#0258a8', '#000000'],
  'button-foreground': ['#ffffff', '#ffffff', '#ffffff'],
  'button-border': ['#ffffff12', '#0000001a', '#6fc3df'],
  'textLink-foreground': ['#4daafc', '#005fb8', '#21a6ff'],
  'menu-selectionBackground': ['#0078d4', '#005fb8', ''],
  'menu-selectionForeground': ['#ffffff', '#ffffff', ''],
  'panelTitle-activeBorder': ['#0078d4', '#005fb8', '#6fc3df'],
  'debugIcon-restartForeground': ['#89d185', '#388a34', '#89d185'],
  'debugIcon-continueForeground': ['#75beff', '#007acc', '#75beff'],
  'debugIcon-breakpointForeground': ['#e51400', '#e51400', '#e51400'],
};

export const themeNames = ['dark', 'light', 'high-contrast'] as const;
export type ThemeName = (typeof themeNames)[number];

/** As VS Code writes them into the style of a webview's root element. */
export function themeStyle(theme: ThemeName): string {
  const column = themeNames.indexOf(theme);
  const colors = Object.entries(COLORS).filter(([, values]) => values[column]);
  return [
    `color-scheme: ${theme === 'light' ? 'light' : 'dark'}`,
    '--vscode-font-family: sans-serif',
    '--vscode-editor-font-family: monospace',
    ...colors.map(([name, values]) => `--vscode-${name}: ${values[column]}`),
  ].join(';');
}
