import { join, resolve } from 'node:path';
import { readTextFile } from '../../../edits/text-file.ts';
import { parseYaml } from '../../../edits/yaml.ts';
import { isRecord } from '../../../system/json.ts';
import { foldersUpFrom } from '../../../system/paths.ts';
import {
  type Asked,
  addressOf,
  homeFolder,
  type NpmSettings,
  npmRegistry,
  registrySettings,
  section,
  text,
  YARN_MIRROR,
} from './translate.ts';

type Settings = Record<string, unknown>;

const VARIABLE = /\$\{(\w+)(?:(:?)-([^}]*))?\}/g;

/** Yarn 2 and later read .yarnrc.yml files and YARN_ variables. Where those are silent, npm's settings hold. */
export function yarnSettings(root: string, asked: Asked): NpmSettings {
  const yarn = readSettings(root);
  const scoped = section(yarn.npmScopes, asked.scope?.slice(1));
  const url =
    [
      asked.publishConfig.registry,
      scoped.npmPublishRegistry,
      yarn.npmPublishRegistry,
      scoped.npmRegistryServer,
      yarn.npmRegistryServer,
    ]
      .map(filled)
      .find(Boolean) ?? npmRegistry(asked);
  // `yarn npm login` keeps the public registry's token under the mirror's name.
  const isPublic = addressOf(url) === addressOf(asked.config.publicRegistry);
  const addresses = [addressOf(url), ...(isPublic ? [YARN_MIRROR] : [])];
  const ofRegistry = Object.entries(section(yarn, 'npmRegistries'))
    .filter(([key]) => addresses.includes(addressOf(filled(key) ?? '')))
    .map(([, settings]) => settings)
    .filter(isRecord);
  const holder = [scoped, ...ofRegistry, yarn].find((one) => filled(one.npmAuthToken) ?? filled(one.npmAuthIdent));
  return {
    ...registrySettings(url, asked.scope, { token: filled(holder?.npmAuthToken), pair: filled(holder?.npmAuthIdent) }),
    access: filled(yarn.npmPublishAccess),
    provenance: flag(yarn.npmPublishProvenance),
    cafile: filled(yarn.httpsCaFilePath ?? yarn.caFilePath),
    'strict-ssl': flag(yarn.enableStrictSsl),
    'https-proxy': filled(url.startsWith('https:') ? yarn.httpsProxy : yarn.httpProxy),
  };
}

function readSettings(root: string): Settings {
  const folders = foldersUpFrom(root).reverse();
  const fromEnvironment = Object.entries(process.env)
    .filter(([name]) => /^yarn_/i.test(name))
    .map(([name, value]) => [
      name
        .slice(5)
        .toLowerCase()
        .replace(/_(.)/g, (_all, letter: string) => letter.toUpperCase()),
      value,
    ]);
  return [...[homeFolder(), ...folders].map(readFile), Object.fromEntries(fromEnvironment)].reduce(merge);
}

function readFile(folder: string): Settings {
  const file = readTextFile(join(folder, '.yarnrc.yml'));
  const settings = file && parseYaml(file);
  if (!isRecord(settings)) return {};
  for (const key of ['httpsCaFilePath', 'caFilePath']) {
    const path = filled(settings[key]);
    if (path) settings[key] = resolve(folder, path);
  }
  return settings;
}

function merge(under: Settings, over: Settings): Settings {
  const merged = Object.entries(over).map(([key, value]) => [
    key,
    isRecord(value) ? merge(section(under, key), value) : value,
  ]);
  return { ...under, ...Object.fromEntries(merged) };
}

function filled(value: unknown): string | undefined {
  return text(
    text(value)?.replace(VARIABLE, (_all, name: string, colon: string | undefined, fallback = '') =>
      colon ? process.env[name] || fallback : (process.env[name] ?? fallback),
    ),
  );
}

function flag(value: unknown): boolean | undefined {
  return value === undefined ? undefined : ['true', '1'].includes(filled(String(value)) ?? '');
}
