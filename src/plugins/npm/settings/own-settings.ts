import { join } from 'node:path';
import { readTextFile } from '../../../edits/text-file.ts';
import type { NpmSettings } from '../client/config.ts';
import type { Client } from '../workspace/clients.ts';
import { readPnpmWorkspace } from '../workspace/members.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { type Asked, homeFolder, section, text } from './translate.ts';

type Reader = (root: string, asked: Asked) => Promise<NpmSettings>;

const READERS: Record<Client['id'], Reader> = {
  npm: async () => ({}),
  pnpm: pnpmSettings,
  'yarn-classic': yarnClassicSettings,
  yarn: async (root, asked) => (await import('./yarn.ts')).yarnSettings(root, asked),
  bun: async (root, asked) => (await import('./bun.ts')).bunSettings(root, asked),
};

/** What a package manager keeps outside .npmrc about a package's registry, in npm's words. */
export async function ownSettings({ client, root }: Workspace, asked: Asked): Promise<NpmSettings> {
  const settings = await READERS[client.id](root, asked);
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));
}

async function pnpmSettings(root: string, { scope }: Asked): Promise<NpmSettings> {
  const settings = await readPnpmWorkspace(root);
  const registries = section(settings, 'registries');
  return {
    registry: text(registries.default ?? settings.registry),
    [`${scope}:registry`]: scope && text(registries[scope]),
  };
}

/** Yarn 1 takes a registry from .yarnrc, and its credentials from .npmrc. */
async function yarnClassicSettings(root: string, { scope }: Asked): Promise<NpmSettings> {
  const lines = [homeFolder(), root].map((folder) => readTextFile(join(folder, '.yarnrc'))?.text ?? '').join('\n');
  const pairs = Array.from(lines.matchAll(/^"?([^"\s]+)"? +"?([^"\s]+)/gm), ([, key, value]) => [key, value]);
  return Object.fromEntries(pairs.filter(([key]) => key === 'registry' || key === `${scope}:registry`));
}
