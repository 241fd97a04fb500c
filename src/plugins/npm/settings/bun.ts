import { join, resolve } from 'node:path';
import { readTextFile } from '../../../edits/text-file.ts';
import { parseToml } from '../../../edits/toml.ts';
import { isRecord } from '../../../system/json.ts';
import { type Asked, homeFolder, type NpmSettings, npmRegistry, registrySettings, section, text } from './translate.ts';

/** Bun reads .npmrc too, and beside it bunfig.toml and a few variables. */
export function bunSettings(root: string, asked: Asked): NpmSettings {
  const { env } = process;
  const { scope, config, publishConfig } = asked;
  const files = [join(env.XDG_CONFIG_HOME || homeFolder(), '.bunfig.toml'), join(root, 'bunfig.toml')];
  const [user, project] = files.map(readTextFile).map((file) => section(file && parseToml(file).data, 'install'));
  const scopes = { ...section(user, 'scopes'), ...section(project, 'scopes') };
  const ofScope = scope && (scopes[scope] ?? scopes[scope.slice(1)]);
  const isNamedByNpm = publishConfig.registry ?? (scope && config.get(`${scope}:registry`));
  const named =
    ofScope ?? (isNamedByNpm ? undefined : (env.BUN_CONFIG_REGISTRY ?? project?.registry ?? user?.registry));
  const entry = isRecord(named) ? named : { url: named };
  const [url, token, username, password] = [entry.url, entry.token, entry.username, entry.password].map(filled);
  const cafile = text(project?.cafile ?? user?.cafile);
  return {
    ...registrySettings(url ?? npmRegistry(asked), scope, {
      token: token ?? (ofScope || isNamedByNpm ? undefined : text(env.BUN_CONFIG_TOKEN ?? env.NPM_CONFIG_TOKEN)),
      pair: username && `${username}:${password}`,
    }),
    cafile: cafile && resolve(root, cafile),
  };
}

function filled(value: unknown): string | undefined {
  return text(text(value)?.replace(/^\$(\w+)$/, (_all, name: string) => process.env[name] ?? ''));
}
