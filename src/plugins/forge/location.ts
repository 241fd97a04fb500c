import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { parseRemoteUrl, type RemoteAddress } from '../../git/remote-url.ts';
import { Problem } from '../../system/problem.ts';
import type { Project } from '../kit/plugin.ts';
import type { Forge } from './forge.ts';
import type { ForgeOptions } from './options.ts';
import type { RepositoryLocation } from './server.ts';

/** The server and the repository: from the options, and for the rest from the remote. */
export function findLocation(
  forge: Forge,
  options: ForgeOptions,
  remote: RemoteAddress | undefined,
): RepositoryLocation {
  const page = options.repository?.includes('://') ? parseRemoteUrl(options.repository) : undefined;
  const address = page ?? (remote && (remote.kind ?? forge.kind) === forge.kind ? remote : undefined);
  const server = address ? serverOf(forge, address) : forge.publicUrl;
  const apiUrl = (options.apiUrl ?? (server && forge.apiUrl(new URL(server))))?.replace(/\/+$/, '');
  const within = (of: RemoteAddress | undefined): string | undefined => of && pathOn(forge, apiUrl, of);
  const repository =
    within(page) ?? options.repository?.replace(/(\.git)?\/?$/, '') ?? within(options.apiUrl ? remote : address);
  if (!repository) {
    const message = remote
      ? `The remote is on ${remote.host}, which is not ${forge.title}.`
      : 'No remote is on a forge.';
    throw new Problem(message, { advice: `Set "repository" in the ${forge.kind} entry to the URL of its page.` });
  }
  if (!apiUrl) {
    throw new Problem(`Nothing says which ${forge.title} server has ${repository}.`, {
      advice: 'Set "repository" to the URL of its page, or set "apiUrl".',
    });
  }
  if (!forge.hasGroups && repository.split('/').length !== 2) {
    throw new Problem(`${repository} is not the name of a ${forge.title} repository.`, {
      advice: 'Set "repository" to "owner/name".',
    });
  }
  const hostname = new URL(apiUrl).hostname.replace(/^api\./, '');
  return {
    apiUrl,
    hostname,
    repository,
    isNamed: options.apiUrl !== undefined || page !== undefined,
    isRemote: hostnameOf(remote?.webUrl) === hostname && within(remote)?.toLowerCase() === repository.toLowerCase(),
  };
}

export async function remoteAddress({ remote, repository }: Project): Promise<RemoteAddress | undefined> {
  if (!remote || !repository) return undefined;
  const configured = parseRemoteUrl(remote.url);
  if (configured?.kind) return configured;
  // It may be a short form that `insteadOf` spells out.
  return parseRemoteUrl(await repository.git.output(['remote', 'get-url', '--push', '--', remote.name])) ?? configured;
}

/** By the remote's host name or, where that tells nothing, by the repository's files. */
export function isRemoteOn(forge: Forge, address: RemoteAddress | undefined, project: Project): boolean {
  if (!address || address.kind) return address?.kind === forge.kind;
  const root = project.repository?.root ?? project.directory;
  return forge.markerFiles.some((file) => existsSync(join(root, file)));
}

/** The host in a variable such as `GH_HOST` or `CI_SERVER_URL`, which may or may not have a scheme. */
export function hostnameOf(value: string | undefined): string | undefined {
  const url = value?.includes('://') ? value : `https://${value ?? ''}`;
  return URL.canParse(url) ? new URL(url).hostname : undefined;
}

// Where there are no groups, whatever precedes `owner/name` is the folder that the server is mounted in.
function serverOf({ hasGroups }: Forge, { webUrl, path }: RemoteAddress): string {
  return webUrl.slice(0, -(hasGroups ? path : lastTwo(path)).length);
}

function pathOn({ hasGroups }: Forge, apiUrl: string | undefined, { path }: RemoteAddress): string {
  if (!hasGroups) return lastTwo(path);
  const mount = apiUrl && new URL(apiUrl).pathname.slice(1).replace(/api\/v\d+$/, '');
  return mount && path.startsWith(mount) ? path.slice(mount.length) : path;
}

function lastTwo(path: string): string {
  return path.split('/').slice(-2).join('/');
}
