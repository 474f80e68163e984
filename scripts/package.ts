// Packs what `npm run build` made as a .vsix: at the path given, or else in the repository's root.
import { existsSync } from 'node:fs';
import { cp, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { createVSIX } from '@vscode/vsce';
import { glob } from 'tinyglobby';
import { root } from './bundles';
import { runScript } from './run-script';

interface Manifest {
  readonly name: string;
  readonly version: string;
  /** The one list of what is shipped, for npm and for the .vsix. */
  readonly files: string[];
  readonly repository?: unknown;
}

runScript(async ([target]) => {
  const manifest = JSON.parse(await readFile(path.join(root, 'package.json'), 'utf8')) as Manifest;
  if (!existsSync(path.join(root, 'dist', 'prebuilt'))) {
    throw new Error('The templates are not prebuilt. Install avr-gcc, then run `npm run package` again.');
  }
  // vsce walks its whole folder, and the checkout holds an editor of 800 MB, so the files are gathered elsewhere.
  const stage = await mkdtemp(path.join(tmpdir(), 'scanline-package-'));
  try {
    const files = await glob([...manifest.files, 'README.md', 'LICENSE'], { cwd: root });
    for (const file of files) await cp(path.join(root, file), path.join(stage, file));
    const shipped = { ...manifest, files, scripts: undefined, devDependencies: undefined };
    await writeFile(path.join(stage, 'package.json'), JSON.stringify(shipped, undefined, 2));
    const hasRepository = manifest.repository !== undefined;
    await createVSIX({
      cwd: stage,
      packagePath: path.resolve(target ?? path.join(root, `${manifest.name}-${manifest.version}.vsix`)),
      dependencies: false,
      allowMissingRepository: true,
      // The README's pictures and links are served from the repository, once package.json names one.
      rewriteRelativeLinks: hasRepository,
    });
  } finally {
    await rm(stage, { recursive: true, force: true });
  }
});
