/** Bytes that are not what their format says. It is the only error that the readers in this folder throw. */
export class FormatError extends Error {
  constructor(
    message: string,
    /** In a text format, the line that is wrong, from 1. */
    readonly line?: number,
  ) {
    super(message);
  }
}

/** Gives what `read` returns. If the bytes are damaged, it reports the reason and gives undefined. */
export function unlessDamaged<Result>(read: () => Result, report: (reason: string) => void): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    report(error.message);
    return undefined;
  }
}
