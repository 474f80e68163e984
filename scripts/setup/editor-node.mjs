// The browser editor needs Node 24, whichever version runs the project.
import { mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { attempt, findProgram, npm, run } from './programs.mjs';

export const nodeVersion = '24.16.0';

/**
 * Makes `<home>/node`, with `bin` and `include` in it. It is conda-forge's build where micromamba can get that, and
 * otherwise a third party's copy from npm, which every contributor can reach.
 */
export async function installNode(home) {
  const folder = path.join(home, 'node');
  const micromamba = findProgram('micromamba');
  if (micromamba) {
    const create = [micromamba, 'create', '--yes', '--prefix', folder, '--override-channels', '--channel=conda-forge'];
    if ((await attempt([...create, `nodejs=${nodeVersion}`], { quiet: true })).succeeded) return;
    console.log(`micromamba could not get Node ${nodeVersion}, so it comes from npm.`);
    rmSync(folder, { recursive: true, force: true });
  }
  const name = `node-${process.platform}-${process.arch}`;
  const install = npm('install', '--ignore-scripts', '--no-audit', '--no-fund', '--save-exact');
  await run([...install, `${name}@${nodeVersion}`], { cwd: home, quiet: true });
  symlinkSync(path.join('node_modules', name), folder);
}

/** Compiles the native modules of the package in `cwd` for that Node. */
export async function compileForNode(home, modules, cwd) {
  // node-gyp cannot take Node's headers from a path with a space in it, as the checkout's may have.
  const scratch = mkdtempSync(path.join(tmpdir(), 'scanline-node-'));
  const link = path.join(scratch, 'node');
  symlinkSync(path.join(home, 'node'), link);
  const env = {
    ...process.env,
    PATH: path.join(link, 'bin') + path.delimiter + process.env.PATH,
    // conda-forge keeps libuv's headers beside Node's folder, not in it.
    CPATH: path.join(link, 'include'),
    npm_config_nodedir: link,
  };
  try {
    await run(npm('rebuild', ...modules), { cwd, env, quiet: true });
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
