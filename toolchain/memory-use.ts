import type { BuildResult, MemoryUse } from './build-result';

/** `flash 310 of 8192 bytes (4%), RAM 17 of 1024 bytes (2%)`. RAM is static data, without stack and heap. */
export function describeMemoryUse({ flash, ram }: BuildResult): string {
  const describe = (name: string, { usedBytes, totalBytes }: MemoryUse): string =>
    `${name} ${usedBytes} of ${totalBytes} bytes (${Math.round((100 * usedBytes) / totalBytes)}%)`;
  return [describe('flash', flash), ...(ram ? [describe('RAM', ram)] : [])].join(', ');
}
