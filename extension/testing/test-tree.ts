import path from 'node:path';
import * as vscode from 'vscode';
import { formatProblem } from '../../project/problem';
import { isScenariosFile, SCENARIOS_FILE_ENDING } from '../../project/scenarios/file-names';
import { messageOf } from '../host/failures';

const GLOB = `**/*${SCENARIOS_FILE_ENDING.replace(/[a-z]/g, (letter) => `[${letter}${letter.toUpperCase()}]`)}`;
/** The folders that the command line passes over too. */
const IGNORED_PATH = /(^|\/)(\.|node_modules\/)/;
const MOST_FILES = 2000;

/** The scenarios of one file that are to be run. */
export interface ChosenFile {
  readonly item: vscode.TestItem;
  readonly uri: vscode.Uri;
  readonly scenarios: readonly vscode.TestItem[];
}

/** The Testing view's items: one for each scenarios file, with its scenarios below it. A file is read when it is needed. */
export class TestTree implements vscode.Disposable {
  private readonly subscriptions: vscode.Disposable;

  constructor(private readonly controller: vscode.TestController) {
    controller.resolveHandler = (item) => (item === undefined ? this.findFiles() : this.read(item));
    controller.refreshHandler = () => this.refresh();
    const watcher = vscode.workspace.createFileSystemWatcher(GLOB);
    // A folder that comes or goes may be one event, with none for the files in it.
    const folderWatcher = vscode.workspace.createFileSystemWatcher('**', false, true, false);
    const reread = (uri: vscode.Uri): void => {
      const item = this.itemFor(uri);
      if (item !== undefined) void this.read(item);
    };
    // The run buttons beside the names need the scenarios, whether or not the Testing view has asked for them.
    const readOpened = ({ uri }: vscode.TextDocument): void => {
      if (isScenariosFile(uri.path)) reread(uri);
    };
    vscode.workspace.textDocuments.forEach(readOpened);
    this.subscriptions = vscode.Disposable.from(
      watcher,
      folderWatcher,
      watcher.onDidCreate(reread),
      watcher.onDidChange(reread),
      vscode.workspace.onDidOpenTextDocument(readOpened),
      folderWatcher.onDidCreate((uri) => this.findFilesIn(uri)),
      folderWatcher.onDidDelete((uri) => {
        if (this.files.some(({ id }) => `${id}/`.startsWith(`${uri.toString()}/`))) void this.findFiles();
      }),
      vscode.workspace.onDidChangeWorkspaceFolders(() => this.findFiles()),
    );
  }

  /** What a request comes to, as the files are now. */
  async choose({ include, exclude = [] }: vscode.TestRunRequest): Promise<ChosenFile[]> {
    if (include === undefined) await this.findFiles();
    const isAmong = (items: readonly vscode.TestItem[], item: vscode.TestItem): boolean =>
      items.some(({ id }) => id === item.id || id === item.parent?.id);
    const chosen: ChosenFile[] = [];
    for (const item of this.files) {
      const isIncluded = include?.some((other) => (other.parent ?? other).id === item.id) ?? true;
      if (item.uri === undefined || !isIncluded || isAmong(exclude, item)) continue;
      await this.read(item);
      const scenarios = [...item.children]
        .map(([, child]) => child)
        .filter((child) => (include === undefined || isAmong(include, child)) && !isAmong(exclude, child));
      // A file in which no scenario can be made out is run too, so that it fails and says why.
      if (scenarios.length > 0 || item.children.size === 0) chosen.push({ item, uri: item.uri, scenarios });
    }
    return chosen;
  }

  itemFor(uri: vscode.Uri): vscode.TestItem | undefined {
    if (isIgnored(uri)) return undefined;
    const id = uri.toString();
    const item = this.controller.items.get(id) ?? this.controller.createTestItem(id, path.basename(uri.fsPath), uri);
    const folder = path.posix.dirname(vscode.workspace.asRelativePath(uri));
    item.description = folder === '.' ? undefined : folder;
    item.sortText = id;
    item.canResolveChildren = true;
    this.controller.items.add(item);
    return item;
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private get files(): vscode.TestItem[] {
    return [...this.controller.items].map(([, item]) => item);
  }

  private async refresh(): Promise<void> {
    await this.findFiles();
    for (const item of this.files) await this.read(item);
  }

  private async findFiles(): Promise<void> {
    const uris = await vscode.workspace.findFiles(GLOB, '**/node_modules/**', MOST_FILES);
    this.controller.items.replace(uris.flatMap((uri) => this.itemFor(uri) ?? []));
  }

  private async findFilesIn(created: vscode.Uri): Promise<void> {
    if (isIgnored(created) || !(await isFolder(created))) return;
    const uris = await vscode.workspace.findFiles(new vscode.RelativePattern(created, GLOB), undefined, MOST_FILES);
    for (const uri of uris) this.itemFor(uri);
  }

  private async read(item: vscode.TestItem): Promise<void> {
    const { uri } = item;
    if (uri === undefined) return;
    const [{ parseScenarios }, { readTextFile }, { MAX_JSON_BYTES }] = await Promise.all([
      import('../../project/scenarios/read-scenarios'),
      import('../../project/text-file'),
      import('../../project/json/json-document'),
    ]);
    try {
      const { headings, problems } = parseScenarios(readTextFile(uri.fsPath, MAX_JSON_BYTES).text, uri.fsPath);
      item.error = problems.length > 0 ? formatProblem(problems[0], path.dirname(uri.fsPath)) : undefined;
      const children = headings.map(({ name, place }) => {
        const id = `${item.id}#${name}`;
        const child = item.children.get(id) ?? this.controller.createTestItem(id, name, uri);
        child.range = new vscode.Range(place.line - 1, 0, place.line - 1, 0);
        return child;
      });
      item.children.replace(children);
    } catch (error) {
      item.error = messageOf(error);
      item.children.replace([]);
    }
  }
}

function isIgnored(uri: vscode.Uri): boolean {
  const top = vscode.workspace.getWorkspaceFolder(uri);
  return uri.scheme !== 'file' || top === undefined || IGNORED_PATH.test(path.posix.relative(top.uri.path, uri.path));
}

function isFolder(uri: vscode.Uri): Thenable<boolean> {
  return vscode.workspace.fs.stat(uri).then(
    ({ type }) => type === vscode.FileType.Directory,
    () => false,
  );
}
