import { describeCommand } from '../../../system/command.ts';
import { networkTimeoutMs } from '../../../system/limits.ts';
import { Problem } from '../../../system/problem.ts';
import { capture } from '../../../system/process.ts';
import { pathWithLocalBins } from '../../../system/shell.ts';
import { withoutEscapes } from '../../../system/words.ts';
import { withoutYarnMirror } from './translate.ts';

// A short network time-out must not cut off a program that is only slow to start.
const SHORTEST_LIMIT_MS = 60_000;

/** What a package manager prints. It may hold tokens, so it is never shown. */
export async function askTool(file: string, args: string[], cwd: string): Promise<string> {
  const timeoutMs = Math.max(networkTimeoutMs(), SHORTEST_LIMIT_MS);
  const { exitCode, stdout, stderr } = await capture({ file, args, cwd, env: toolVariables(file, cwd), timeoutMs });
  if (exitCode === 0) return stdout;
  const said = withoutEscapes(stderr).trim().split('\n').slice(0, 4).join(' ');
  throw unreadableAnswer(file, args, `exited with ${exitCode}${said && ` (${said})`}`);
}

export function unreadableAnswer(file: string, args: string[], what = 'printed no settings'): Problem {
  const command = describeCommand({ file, args });
  return new Problem(`\`${command}\` ${what}, so it is not known how ${file} would publish.`, {
    advice: `Make \`${command}\` work here. An old ${file} may need an update.`,
  });
}

/** The environment for a package manager, which may be one of the project's own dependencies. */
export function toolVariables(program: string, root: string): Record<string, string | undefined> {
  return { ...withoutYarnMirror(), ...(program !== 'npm' && pathWithLocalBins(root)) };
}

export function parseAnswer(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

export function versionInUserAgent(userAgent: unknown): string | undefined {
  return /^\w+\/(\d+\.\d+\.\d+)/.exec(String(userAgent))?.[1];
}
