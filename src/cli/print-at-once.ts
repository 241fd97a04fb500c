/** Prints a short text and gives the exit code. It avoids process.stdout, whose set-up a waiting shell would notice. */
export function printAtOnce(text: string): number {
  const { writeSync } = process.getBuiltinModule('node:fs');
  try {
    writeSync(1, text);
    return 0;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'EPIPE') return 0;
    writeSync(2, `The output could not be written: ${message}\n`);
    return 1;
  }
}
