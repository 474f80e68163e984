// npm runs this before it packs the checkout, and in a temporary clone when it installs from a git URL.
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import path from 'node:path';
import { ensureNpmPackages } from './setup/npm-packages.mjs';
import { npm, root, run, runMain } from './setup/programs.mjs';

const isTemporaryClone = path.basename(root).startsWith('git-clone');

/**
 * `npm install --global <git URL>` hands `--global` on to the install that prepares the clone. That one then links the
 * clone where the package is about to be unpacked, and the package would vanish with the clone.
 */
async function unlinkTemporaryClone() {
  if (process.env.npm_config_global !== 'true' || !isTemporaryClone) return;
  const globalRoot = await run(npm('root', '--global', '--silent'), { quiet: true });
  const place = path.join(globalRoot.trim(), process.env.npm_package_name);
  const isLink = lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink();
  if (!isLink || realpathSync(place) !== realpathSync(root)) return;
  unlinkSync(place);
  mkdirSync(place);
}

await runMain(async () => {
  await unlinkTemporaryClone();
  // npm prepares its clone twice: after it installs there, and before it packs.
  if (isTemporaryClone && existsSync(path.join(root, 'dist'))) return;
  await ensureNpmPackages();
  await run(npm('run', '--global=false', '--silent', 'build'));
});
