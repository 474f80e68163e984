import { readFileSync } from 'node:fs';
import type { z } from 'zod';

/** Reads a file of our own. One that is missing or damaged only means that nothing is known yet. */
export function readKeptJson<Value>(file: string, schema: z.ZodType<Value>): Value | undefined {
  try {
    return schema.parse(JSON.parse(readFileSync(file, 'utf8')));
  } catch {
    return undefined;
  }
}
