// All editor tests share one .vsix and one server.
import type { TestProject } from 'vitest/node';
import { startInstalledEditor, type InstalledEditor } from './installed-editor';

declare module 'vitest' {
  interface ProvidedContext {
    editor: InstalledEditor;
  }
}

export default async function setup(project: TestProject) {
  const { editor, stop } = await startInstalledEditor({ isLean: true });
  project.provide('editor', editor);
  return stop;
}
