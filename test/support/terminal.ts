import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { onTestFinished, type TestContext } from 'vitest';
import type { Sandbox } from './sandbox.ts';
import { needsTool, until } from './testing.ts';

/** A shell line on a real terminal of 80 columns, in the sandbox's project. */
export function onTerminal(context: TestContext, box: Sandbox, line: string) {
  const program = needsTool(context, 'tmux');
  const socket = join(box.root, `tmux-${terminals++}`);
  const tmux = (...args: string[]) =>
    execFileSync(program, ['-u', '-f', '/dev/null', '-S', socket, ...args], {
      cwd: box.project,
      env: { ...box.env, SHELL: '/bin/sh' },
      encoding: 'utf8',
    });
  // The trap lets the shell outlive a Ctrl-C, so that it can report the exit code.
  tmux('new-session', '-d', '-x', '80', '-y', '60', `trap : INT; ${line}; echo "exit code $?"; sleep 600`);
  onTestFinished(() => void tmux('kill-server'));
  const screen = () => tmux('capture-pane', '-p', '-S', '-').trimEnd();
  const shows = (text: string | RegExp) =>
    until(() => (typeof text === 'string' ? screen().includes(text) : text.test(screen()))).catch(() => {
      throw new Error(`The terminal never showed ${text}:\n${screen()}`);
    });
  return {
    screen,
    shows,
    /** Texts, or tmux's names of keys such as `Enter`, `Down` and `C-c`. */
    press: (...keys: string[]) => void tmux('send-keys', ...keys),
    async exitCode(): Promise<number> {
      await shows(/exit code \d+/);
      return Number(screen().match(/exit code (\d+)/)![1]);
    },
  };
}

let terminals = 0;
