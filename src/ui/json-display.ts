import { maskDeep } from '../system/secrets.ts';
import type { Writer } from '../system/writer.ts';
import { type Display, TextDisplay } from './text-display.ts';

/** An event a line on stdout. The steps' own output goes to stderr, and so does the cause of a stop. */
export function jsonDisplay(stdout: Writer, stderr: Writer): Display {
  const aside = asideDisplay(stderr, false);
  return {
    show(event) {
      aside.show(event);
      if (!['output', 'terminal', 'check-running'].includes(event.type)) printJson(stdout, event);
    },
    rest: () => undefined,
  };
}

/** For a command whose stdout holds its result alone: only what must be seen, on stderr. */
export function asideDisplay(stderr: Writer, color: boolean, { commands = false } = {}): Display {
  // Not as a terminal, so that no spinner starts.
  const plain = { write: (text: string) => stderr.write(text) };
  const text = new TextDisplay({ stdout: plain, stderr }, color);
  return {
    show(event) {
      if (event.type === 'checked')
        text.show({ ...event, checks: event.checks.filter(({ state }) => state === 'failed') });
      if (event.type === 'output' || event.type === 'warning' || (event.type === 'ended' && event.exitCode !== 0))
        text.show(event);
      if (commands && (event.type === 'command' || event.type === 'note')) text.show(event);
    },
    rest: () => undefined,
  };
}

export function printJson(stdout: Writer, data: unknown): void {
  stdout.write(`${JSON.stringify(maskDeep(data))}\n`);
}
