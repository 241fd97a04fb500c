import { homedir } from 'node:os';
import { join } from 'node:path';
import { readTextFile } from '../../edits/text-file.ts';
import { parseToml, type TomlDocument, tomlValue } from '../../edits/toml.ts';
import { foldersUpFrom } from '../../system/paths.ts';
import { Problem } from '../../system/problem.ts';
import { keepSecret } from '../../system/secrets.ts';
import { CRATES_IO } from './manifest.ts';
import type { Crate } from './workspace.ts';

export interface CargoRegistry {
  name: string;
  /** A git URL, or one that starts with `sparse+`. */
  index: string;
  token: string | undefined;
  /** A program or keychain gives cargo the token. */
  hasProvider: boolean;
}

/** A setting of Cargo's, by its keys. */
export type Settings = (...keys: string[]) => unknown;

/** Variables first, then the credentials, then the config files from the nearest to the user's. */
export function readSettings(directory: string): Settings {
  const home = process.env.CARGO_HOME || join(homedir(), '.cargo');
  const stems = [
    join(home, 'credentials'),
    ...foldersUpFrom(directory).map((folder) => join(folder, '.cargo/config')),
    join(home, 'config'),
  ];
  const documents = stems.flatMap((stem): TomlDocument | [] => {
    const file = readTextFile(stem) ?? readTextFile(`${stem}.toml`);
    return file ? parseToml(file) : [];
  });
  return (...keys) =>
    process.env[variableOf(keys)] ||
    documents.map((document) => tomlValue(document, ...keys)).find((value) => value !== undefined);
}

export function registryOf(
  { name: crate, registries, manifest }: Crate,
  named: string | undefined,
  setting: Settings,
): CargoRegistry {
  const name =
    named ??
    (registries?.length === 1 ? registries[0] : undefined) ??
    String(setting('registry', 'default') ?? CRATES_IO);
  if (registries && !registries.includes(name)) {
    throw new Problem(`${crate} may go only to ${registries.join(', ')} (${manifest.file.path}), not to ${name}.`, {
      advice: 'Set `registry` to one of those, or leave the crate out with `crates`.',
    });
  }
  const index = name === CRATES_IO ? 'sparse+https://index.crates.io/' : setting('registries', name, 'index');
  if (typeof index !== 'string') {
    throw new Problem(`Cargo has no registry named ${name}.`, {
      advice: `Set \`index\` in [registries.${name}] of .cargo/config.toml.`,
    });
  }
  const found = setting(...tableOf(name), 'token');
  const token = typeof found === 'string' ? found : undefined;
  keepSecret(token);
  const providers = [
    setting(...tableOf(name), 'credential-provider') ?? setting('registry', 'global-credential-providers') ?? [],
  ].flat();
  return { name, index, token, hasProvider: providers.some((provider) => provider !== 'cargo:token') };
}

export function loginAdvice({ name }: CargoRegistry): string {
  return `Log in with \`cargo login${name === CRATES_IO ? '' : ` --registry ${name}`}\`, or set ${variableOf([...tableOf(name), 'token'])}.`;
}

function tableOf(name: string): string[] {
  return name === CRATES_IO ? ['registry'] : ['registries', name];
}

function variableOf(keys: readonly string[]): string {
  return `CARGO_${keys.join('_').toUpperCase().replaceAll('-', '_')}`;
}
