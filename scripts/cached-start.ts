// Becomes dist/cli.js and dist/debug-adapter.js. Each runs the `.program.js` of its name, and keeps V8's bytecode for
// it in a file beside it, since compiling is about half of the program's own start-up. Node 20 has no such cache itself.
import { createHash } from 'node:crypto';
import { readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Script } from 'node:vm';

const DIGEST_BYTES = 32;
const programFile = __filename.replace(/\.js$/, '.program.js');
const cacheFile = __filename.replace(/\.js$/, `.${process.versions.v8}.cache`);
const source = readFileSync(programFile);

/** V8 checks only the source's length, and trusts the bytecode. */
function digestWith(bytecode: Buffer): Buffer {
  return createHash('sha256').update(source).update(bytecode).digest();
}

function readBytecode(): Buffer | undefined {
  try {
    const kept = readFileSync(cacheFile);
    const bytecode = kept.subarray(DIGEST_BYTES);
    return digestWith(bytecode).equals(kept.subarray(0, DIGEST_BYTES)) ? bytecode : undefined;
  } catch {
    return undefined;
  }
}

function keepBytecode(bytecode: Buffer): void {
  const draft = `${cacheFile}.${process.pid}`;
  try {
    try {
      writeFileSync(draft, Buffer.concat([digestWith(bytecode), bytecode]));
      renameSync(draft, cacheFile);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch {
    // A read-only installation only starts more slowly.
  }
}

const script = new Script(`(function (require, __filename, __dirname) {${source.toString()}\n})`, {
  filename: programFile,
  cachedData: readBytecode(),
});
// At the end, so that it holds the functions that this run has needed.
if (script.cachedDataRejected !== false) process.on('exit', () => keepBytecode(script.createCachedData()));
const run = script.runInThisContext() as (load: typeof require, file: string, folder: string) => void;
run(require, programFile, path.dirname(programFile));
