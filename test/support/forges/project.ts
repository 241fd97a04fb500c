import { expect, onTestFinished } from 'vitest';
import type { Files, Sandbox } from '../sandbox.ts';
import { sandbox } from '../testing.ts';
import { GiteaServer } from './gitea.ts';
import { GitHubServer } from './github.ts';
import { GitLabServer } from './gitlab.ts';
import { departures } from './openapi.ts';
import type { ForgeServer } from './server.ts';

export const SERVERS = { github: GitHubServer, gitlab: GitLabServer, gitea: GiteaServer };
export type ForgeType = keyof typeof SERVERS;
export const FORGE_TYPES = Object.keys(SERVERS) as ForgeType[];

/** A forge for a sandbox that is in git, as long as the test lasts. Every request to GitHub must fit its description. */
export async function startForge<Type extends ForgeType>(
  type: Type,
  box: Sandbox,
): Promise<InstanceType<(typeof SERVERS)[Type]>> {
  const forge: ForgeServer = await new SERVERS[type](box).start();
  onTestFinished(() => {
    forge.stop();
    if (type === 'github') expect(forge.calls.flatMap(departures)).toEqual([]);
  });
  return forge as InstanceType<(typeof SERVERS)[Type]>;
}

/** A project on a forge that releases with git and that forge. What is in `dist` is ignored. */
export async function forgeProject<Type extends ForgeType>(type: Type, options: object = {}, files: Files = {}) {
  const config = { releaseCommands: ['git', { type, ...options }] };
  const box = (await sandbox({ '.foundryrc': config, '.gitignore': 'dist\n', ...files })).initGit();
  return { box, forge: await startForge(type, box) };
}
