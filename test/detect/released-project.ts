import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { type DetectedContent, detectContent } from '../../src/detect/config.ts';
import { openRepository } from '../../src/git/repository.ts';
import type { Files, Sandbox } from '../support/sandbox.ts';
import { sandbox } from '../support/testing.ts';

export interface ProjectOptions {
  versions?: string[];
  subject?(version: string): string;
  tag?(version: string): string;
}

/** A project whose files start at 0.9.0, and that has been released as these versions. */
export async function released(
  filesAt: (version: string) => Files,
  {
    versions = ['1.0.0', '1.1.0'],
    subject = (version) => `Release ${version}`,
    tag = (version) => `v${version}`,
  }: ProjectOptions = {},
): Promise<Sandbox> {
  const box = (await sandbox(filesAt('0.9.0'))).initGit({ remote: false });
  for (const version of versions) box.commit(subject(version), filesAt(version)).git('tag', tag(version));
  return box;
}

/** The detected config, without the executable around it. */
export async function detectIn(box: Sandbox, folder = '.'): Promise<DetectedContent> {
  for (const name of ['HOME', 'GIT_CONFIG_NOSYSTEM', 'GIT_CEILING_DIRECTORIES']) vi.stubEnv(name, box.env[name]);
  onTestFinished(() => void vi.unstubAllEnvs());
  const directory = join(box.project, folder);
  return detectContent({ directory, repository: await openRepository(directory), remote: undefined });
}

/** The detected entries of a type, without their type and evidence. */
export async function detected(box: Sandbox, type: string, folder?: string): Promise<Record<string, unknown>[]> {
  const entries = (await detectIn(box, folder)).releaseCommands.filter((entry) => entry.type === type);
  return JSON.parse(
    JSON.stringify(entries, (key, value) => (key.startsWith('//') || key === 'type' ? undefined : value)),
  );
}
