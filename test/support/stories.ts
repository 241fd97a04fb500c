import { expect } from 'vitest';
import type { Files, Sandbox } from './sandbox.ts';
import { sandbox } from './testing.ts';

/** Bumps the file VERSION, which `gitProject` makes. */
export const versionFile = { type: 'files', files: [{ path: 'VERSION', pattern: '{version}' }] };

/** A project at 1.0.0 with these release commands, committed and pushed. */
export async function gitProject(releaseCommands: unknown[], files: Files = {}): Promise<Sandbox> {
  return (await sandbox({ '.foundryrc': { releaseCommands }, VERSION: '1.0.0\n', ...files })).initGit();
}

/** A shell step that notes its mark in the log. */
export function logging(mark: string, phase = 'publish', more = {}) {
  return { type: 'customCommand', mark, [phase]: `echo ${mark} >> ../log`, ...more };
}

/** A shell step that fails until `openGate`, and then notes its mark. */
export function gate(mark = 'gate', phase = 'publish', more = {}) {
  return { type: 'customCommand', mark, [phase]: `test -f ../open && echo ${mark} >> ../log`, ...more };
}

export function openGate(box: Sandbox): void {
  box.write({ '../open': '' });
}

export function log(box: Sandbox): string[] {
  return box.exists('../log') ? box.read('../log').trimEnd().split('\n') : [];
}

export function journalText(box: Sandbox): string {
  return box.read('.git/foundry/root/journal.jsonl');
}

export async function statusOf(
  box: Sandbox,
  cwd?: string,
): Promise<{ state: string; version: string; steps: Record<string, string> }> {
  const { state, version, steps } = JSON.parse((await box.foundry('status --json', { cwd })).stdout);
  return { state, version, steps: Object.fromEntries(steps.map((step: any) => [step.mark, step.state])) };
}

/** One release commit, the tag on it, both on the remote, no journal left there, and a clean tree. */
export function expectFinished(
  box: Sandbox,
  { cwd = '.', version = '1.2.0', tag = `v${version}` }: { cwd?: string; version?: string; tag?: string } = {},
): void {
  const commits = box.remoteGit('log', '--format=%H %s', 'main').split('\n');
  const releases = commits.filter((line) => line.endsWith(` Release ${version}`)).map((line) => line.split(' ')[0]);
  expect(releases).toEqual([box.remoteGit('rev-parse', `${tag}^{commit}`)]);
  expect(box.remoteGit('show', `${tag}:VERSION`)).toBe(version);
  expect(box.remoteGit('for-each-ref', 'refs/foundry')).toBe('');
  expect(box.git('-C', cwd, 'status', '--porcelain')).toBe('');
}

/** Everything that a refusal must leave as it was. */
export function snapshot(box: Sandbox): string[] {
  return [
    box.git('for-each-ref'),
    box.git('status', '--porcelain', '--ignored'),
    box.git('diff', 'HEAD'),
    box.remoteGit('for-each-ref'),
    ...log(box),
  ];
}

/** Another clone pushes a commit to main. */
export function pushFromElsewhere(box: Sandbox): void {
  box.git('clone', '--quiet', box.remote, '../colleague');
  box.write({ '../colleague/theirs': 'theirs\n' });
  for (const args of [
    ['add', '.'],
    ['commit', '--quiet', '-m', 'Theirs'],
    ['push', '--quiet'],
  ])
    box.git('-C', '../colleague', ...args);
}
