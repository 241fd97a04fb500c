import { commandFailed, missingProgram } from '../../system/command.ts';
import { findExecutable } from '../../system/find-executable.ts';
import { uploadTimeoutMs } from '../../system/limits.ts';
import { Problem } from '../../system/problem.ts';
import { capture } from '../../system/process.ts';
import { compareVersions } from '../../versioning/version.ts';

export interface InstalledTool {
  name: string;
  version: string;
}

/** Asks in the project's folder, where a version manager may choose another copy of the tool. */
export async function findTool(name: string, cwd: string): Promise<InstalledTool> {
  if (!findExecutable(name, cwd)) throw missingProgram(name);
  const command = { file: name, args: ['--version'], cwd, timeoutMs: uploadTimeoutMs() };
  const finished = await capture(command);
  if (finished.exitCode !== 0) throw commandFailed(command, finished);
  const [version] = /\d+\.\d+\.\d+/.exec(finished.stdout) ?? [];
  if (version) return { name, version };
  throw new Problem(`\`${name} --version\` printed no version.`, {
    advice: `Make sure that the real ${name} is on PATH.`,
  });
}

export function isAtLeast({ version }: InstalledTool, lowest: string): boolean {
  return compareVersions(version, lowest) >= 0;
}

/** `purpose` is what needs that version, such as "trusted publishing". */
export function requireVersion(tool: InstalledTool, lowest: string, purpose = 'foundry'): void {
  if (isAtLeast(tool, lowest)) return;
  throw new Problem(`${tool.name} ${tool.version} is too old: ${purpose} needs ${lowest} or later.`, {
    advice: `Upgrade ${tool.name}.`,
  });
}
