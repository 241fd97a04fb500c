import { homedir } from 'node:os';
import { isRecord } from '../../../system/json.ts';
import type { NpmConfig, NpmSettings } from '../client/config.ts';

/** The package whose settings are wanted. */
export interface Asked {
  /** With its `@`. */
  scope: string | undefined;
  publishConfig: Record<string, unknown>;
  config: NpmConfig;
}

export interface Credentials {
  token: string | undefined;
  /** `<user>:<password>`, as it is or in Base64. */
  pair: string | undefined;
}

/** The settings that send a package to this registry, whatever .npmrc says of its scope. */
export function registrySettings(url: string, scope: string | undefined, { token, pair }: Credentials): NpmSettings {
  const key = addressOf(url);
  return {
    registry: url,
    ...(scope && { [`${scope}:registry`]: url }),
    [`${key}:_authToken`]: token,
    [`${key}:_auth`]: pair?.includes(':') ? Buffer.from(pair).toString('base64') : pair,
  };
}

/** The registry that npm's own configuration has for the package. */
export function npmRegistry({ scope, publishConfig, config }: Asked): string {
  return String((scope && config.get(`${scope}:registry`)) ?? publishConfig.registry ?? config.get('registry'));
}

/** `//host/path/`, the key of a registry's credentials. */
export function addressOf(url: string): string {
  return url.replace(/^https?:/, '').replace(/\/*$/, '/');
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
