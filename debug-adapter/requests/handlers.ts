import type { z } from 'zod';
import { RequestError } from '../request-error';

/** By command. A handler takes the request's arguments, and returns the response's body or throws. */
export type Handlers = Record<string, (args: never) => unknown>;

/** For arguments that people write, or that come from outside the editor's own DAP client. */
export function checked<Value>(schema: z.ZodType<Value>, args: unknown, what: string): Value {
  const result = schema.safeParse(args);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new RequestError(`${what}${path.length > 0 ? `, "${path.join('.')}"` : ''}: ${message}`);
}
