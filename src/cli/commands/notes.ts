import { notes } from '../../operations/notes.ts';
import { unlessAborted } from '../../system/signals.ts';
import type { Invocation } from '../invocation.ts';

/** Notes are the command's data, so unlike a message they are not masked. */
export async function run({ loaded, argument, flags, controller }: Invocation): Promise<number> {
  const print = (text: string): Promise<unknown> => new Promise((written) => process.stdout.write(text, written));
  const printAll = async (): Promise<void> => {
    let held = '';
    for await (const piece of notes(loaded, argument)) {
      if (flags.json) held += piece;
      // Written as they come, and no faster than they are read: held whole, long notes would be copied many times.
      else await print(piece);
    }
    await print(`${flags.json ? JSON.stringify({ notes: held }) : ''}\n`);
  };
  await unlessAborted(controller.signal, printAll());
  return 0;
}
