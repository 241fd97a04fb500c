import { homedir } from 'node:os';
import { isRecord } from '../../../system/json.ts';

/** Settings under the keys of an .npmrc. */
export type NpmSettings = Record<string, unknown>;

/** Yarn's own name for the public registry. */
export const YARN_MIRROR = '//registry.yarnpkg.com/';

/** What a package manager says of itself. */
export interface PackageManager {
  /** Missing where nothing depends on it. */
  version: string | undefined;
  /** What holds for a package over npm's own configuration, `publishConfig` included, in npm's words. */
  settingsFor(asked: Asked): NpmSettings;
}

/** The package whose settings are wanted. */
export interface Asked {
  /** With its `@`. */
  scope: string | undefined;
  publishConfig: Record<string, unknown>;
  config: { get(key: string): unknown; project: NpmSettings; publicRegistry: string };
}

export interface Credentials {
  token?: string | undefined;
  /** `<user>:<password>`, as it is or in Base64. */
  pair?: string | undefined;
}

/** The settings that send a package to this registry, whatever .npmrc says of its scope. */
export function registrySettings(
  url: string,
  scope: string | undefined,
  { token, pair }: Credentials = {},
): NpmSettings {
  const key = addressOf(url);
  return withoutUndefined({
    registry: url,
    ...(scope && { [`${scope}:registry`]: url }),
    [`${key}:_authToken`]: token,
    [`${key}:_auth`]: pair?.includes(':') ? Buffer.from(pair).toString('base64') : pair,
  });
}

/** The registry that npm's own configuration has for the package. */
export function npmRegistry({ scope, publishConfig, config }: Asked): string {
  return String((scope && config.get(`${scope}:registry`)) ?? publishConfig.registry ?? config.get('registry'));
}

/** `//host/path/`, the key of a registry's credentials. */
export function addressOf(url: string): string {
  return url.replace(/^https?:/, '').replace(/\/*$/, '/');
}

/** `yarn run` of Yarn 1 points npm at its mirror, where npm has no login. This takes that variable out of a command. */
export function withoutYarnMirror(): Record<string, undefined> {
  return addressOf(process.env.npm_config_registry ?? '') === YARN_MIRROR ? { npm_config_registry: undefined } : {};
}

export function withoutUndefined(settings: NpmSettings): NpmSettings {
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));
}

export function section(value: unknown, key: string | undefined): Record<string, unknown> {
  const found = isRecord(value) && key !== undefined ? value[key] : undefined;
  return isRecord(found) ? found : {};
}

export function text(value: unknown): string | undefined {
  return typeof value === 'string' && value !== '' ? value : undefined;
}

export function homeFolder(): string {
  return process.env.HOME || homedir();
}
