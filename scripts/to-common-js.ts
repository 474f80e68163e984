// esbuild splits only ES modules into chunks, and VS Code 1.90 loads only CommonJS. So chunks are converted afterwards.
import path from 'node:path';
import { transform } from 'esbuild';

export interface OutputFile {
  readonly path: string;
  readonly contents: string | Uint8Array;
}

/** Takes a chunk with its source map inline, and gives it as CommonJS with the map beside it. */
export async function toCommonJs(chunk: OutputFile): Promise<OutputFile[]> {
  const { code, map } = await transform(chunk.contents, {
    format: 'cjs',
    target: 'node20',
    supported: { 'dynamic-import': false },
    sourcemap: 'external',
    minifyWhitespace: true,
    lineLimit: 200,
  });
  return [
    { path: chunk.path, contents: `${code}//# sourceMappingURL=${path.basename(chunk.path)}.map\n` },
    { path: `${chunk.path}.map`, contents: map },
  ];
}
