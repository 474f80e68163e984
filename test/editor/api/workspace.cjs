// The workspace of the API tests: a copy of the first template.
const fs = require('node:fs');
const vscode = require('vscode');

const folder = vscode.workspace.workspaceFolders[0];
const uriOf = (name) => vscode.Uri.joinPath(folder.uri, name);
const extension = vscode.extensions.all.find(({ packageJSON }) => packageJSON.name === 'avr-scanline');

/** Resolves with the first value of an event that passes the check. */
function next(event, check = () => true) {
  return new Promise((resolve) => {
    const listener = event((value) => {
      if (!check(value)) return;
      listener.dispose();
      resolve(value);
    });
  });
}

async function diagnosticsWhen(name, check) {
  const ours = () => vscode.languages.getDiagnostics(uriOf(name)).filter(({ source }) => source === 'Scanline');
  if (!check(ours())) await next(vscode.languages.onDidChangeDiagnostics, () => check(ours()));
  return ours();
}

/** Does some work while a file has a piece of its text replaced. */
async function withEdit(name, before, after, work) {
  const original = fs.readFileSync(uriOf(name).fsPath, 'utf8');
  fs.writeFileSync(uriOf(name).fsPath, original.replace(before, after));
  try {
    return await work();
  } finally {
    fs.writeFileSync(uriOf(name).fsPath, original);
  }
}

function lineOf(name, marker) {
  const lines = fs.readFileSync(uriOf(name).fsPath, 'utf8').split('\n');
  return lines.findIndex((line) => line.includes(marker));
}

module.exports = { diagnosticsWhen, extension, folder, lineOf, next, uriOf, withEdit };
