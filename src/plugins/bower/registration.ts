import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { parseJson } from '../../edits/json.ts';
import { readJsonManifest } from '../../edits/json-manifest.ts';
import { readTextFile } from '../../edits/text-file.ts';
import { parseRemoteUrl } from '../../git/remote-url.ts';
import { isRecord } from '../../system/json.ts';
import { foldersUpFrom } from '../../system/paths.ts';
import { Problem } from '../../system/problem.ts';
import type { Project } from '../kit/plugin.ts';
import type { BowerOptions } from './options.ts';

/** A name in a Bower registry, and the repository that it stands for. */
export interface Registration {
  directory: string;
  name: string;
  url: string;
  registry: string;
}

/** Gives nothing for a private package. */
export function registrationOf(manifest: string, options: BowerOptions, { remote }: Project): Registration | undefined {
  const { name, repository, private: isPrivate } = readJsonManifest(manifest).fields;
  if (isPrivate) return undefined;
  if (typeof name !== 'string' || !/^\w/.test(name)) {
    throw new Problem(`${manifest} has no name to register.`, { advice: 'Add "name" to it.' });
  }
  const declared = isRecord(repository) ? repository.url : repository;
  // The web address, because a remote's own may hold a token, or need an ssh key.
  const page = remote && parseRemoteUrl(remote.url)?.webUrl;
  const url = options.url ?? (typeof declared === 'string' ? declared : page && `${page}.git`);
  if (!url)
    throw new Problem(`There is no git URL to register ${name} with.`, { advice: 'Set `url` in the bower entry.' });
  const directory = dirname(manifest);
  return { directory, name, url, registry: (options.registry ?? configuredRegistry(directory)).replace(/\/+$/, '') };
}

/** As Bower finds it: variables, then the nearest .bowerrc, then the user's and the system's. */
function configuredRegistry(directory: string): string {
  const variables = new Map(Object.entries(process.env).map(([name, value]) => [name.toLowerCase(), value]));
  const files = [
    ...foldersUpFrom(directory).map((folder) => join(folder, '.bowerrc')),
    join(process.env.XDG_CONFIG_HOME ?? join(homedir(), '.config'), 'bower/bowerrc'),
    join(homedir(), '.bowerrc'),
    '/etc/bowerrc',
  ];
  const settings = [
    variables.get('bower_registry__register'),
    variables.get('bower_registry'),
    ...files.map(registryIn),
  ];
  const named = [
    ...settings.map((setting) => (isRecord(setting) ? setting.register : setting)),
    ...settings.map((setting) => isRecord(setting) && setting.default),
  ].find((setting) => typeof setting === 'string');
  return (
    named?.replace(/\$\{(\w+)\}/g, (whole, name: string) => process.env[name] ?? whole) ?? 'https://registry.bower.io'
  );
}

function registryIn(path: string): unknown {
  const file = readTextFile(path);
  const settings = file?.text.trim() ? parseJson(file) : undefined;
  return isRecord(settings) ? settings.registry : undefined;
}
