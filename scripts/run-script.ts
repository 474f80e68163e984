/** Runs a script's work on its arguments. A failure is shown as its message, and sets the exit status. */
export function runScript(work: (args: string[]) => Promise<void>): void {
  work(process.argv.slice(2)).catch((error: unknown) => {
    console.error(error instanceof Error ? error.message : error);
    process.exitCode = 1;
  });
}
