import { onTestFinished, vi } from 'vitest';
import { loadProject } from '../../../../src/operations/session.ts';
import type { LoadedProject } from '../../../../src/release/project/loaded-project.ts';
import type { Files, Sandbox } from '../../../support/sandbox.ts';
import { exits, sandbox } from '../../../support/testing.ts';

export const BUMP_ONLY = { type: 'npm', publish: false };

/** A package whose 1.0.0 is released. */
export async function released(releaseCommands: unknown[] = ['git', BUMP_ONLY], files: Files = {}): Promise<Sandbox> {
  const box = await sandbox({
    'package.json': { name: 'tool', version: '1.0.0' },
    '.foundryrc': { releaseCommands },
    ...files,
  });
  box.initGit().git('tag', 'v1.0.0');
  box.git('push', '--quiet', '--tags');
  return box;
}

export async function printed(box: Sandbox, args: string | string[], cwd?: string): Promise<string> {
  return (await exits(0, box.foundry(args, { cwd }))).stdout.trim();
}

/** Logs the subcommand of each git that foundry starts from here on, and gives a way to take that log. */
export async function watchGit(box: Sandbox): Promise<() => string[]> {
  const git = (await box.run('sh', ['-c', 'command -v git'])).stdout.trim();
  box.write({ '../bin/git': `#!/bin/sh\necho "$1 $2" >> '${box.path('../gits')}'\nexec '${git}' "$@"\n` });
  return () => {
    const lines = box.read('../gits').trim().split('\n');
    box.remove('../gits');
    return lines.map((line) => line.split(' ').find((word) => !word.startsWith('-'))!);
  };
}

/** Loads the project in the test's own process, where git then runs with the sandbox's environment. */
export function loadedProject(box: Sandbox): Promise<LoadedProject> {
  for (const [name, value] of Object.entries(box.env)) vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
  return loadProject({ cwd: box.project });
}
