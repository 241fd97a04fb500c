import { join } from 'node:path';
import { parse as parseIni } from 'ini';
import { readTextFile } from '../../../edits/text-file.ts';
import { parseYaml } from '../../../edits/yaml.ts';
import { isRecord } from '../../../system/json.ts';
import { parseAnswer } from './ask-tool.ts';
import { type Asked, addressOf, homeFolder, type NpmSettings, section } from './translate.ts';

/** The credentials of pnpm 11 and later, which it never prints. Later sources beat earlier ones, as they do in pnpm. */
export function pnpmLogins(url: string, { scope, config }: Asked): NpmSettings {
  const { env } = process;
  const yaml = readTextFile(join(configFolder(), 'config.yaml'));
  const ini = parseIni(readTextFile(join(configFolder(), 'auth.ini'))?.text ?? '');
  const variables = Object.entries(env).map(([name, value]) => [/^p?npm_config_(\/\/.+)/i.exec(name)?.[1], value]);
  const logins: NpmSettings = Object.fromEntries(
    [
      ...Object.entries(ini).map(([key, value]) => [key, fillVariables(String(value))]),
      ...Object.entries(config.project),
      ...variables,
      ...tokensIn(section(yaml && parseYaml(yaml), '_auth')),
      ...tokensIn(parseAnswer(env.pnpm_config__auth || env.PNPM_CONFIG__AUTH || '{}')),
    ].filter(([key, value]) => String(key).startsWith('//') && value),
  );
  const ofScope = `${addressOf(url)}:${scope}:_authToken`;
  const token = scope && (logins[ofScope] ?? config.get(ofScope));
  return token ? { ...logins, [`${addressOf(url)}:_authToken`]: token } : logins;
}

/** `_auth` holds tokens by registry and then by scope, where `@` stands for every scope. */
function tokensIn(auth: unknown): [key: string, token: unknown][] {
  return Object.keys(isRecord(auth) ? auth : {}).flatMap((url) =>
    Object.keys(section(auth, url)).map((scope): [string, unknown] => [
      `${addressOf(url)}:${scope === '@' ? '' : `${scope}:`}_authToken`,
      section(section(auth, url), scope).authToken,
    ]),
  );
}

function fillVariables(value: string): string {
  return value.replace(/\$\{(\w+)\}/g, (_all, name: string) => process.env[name] ?? '');
}

function configFolder(): string {
  const { env, platform } = process;
  if (env.PNPM_CONFIG_HOME) return env.PNPM_CONFIG_HOME;
  if (env.XDG_CONFIG_HOME) return join(env.XDG_CONFIG_HOME, 'pnpm');
  if (platform === 'win32' && env.LOCALAPPDATA) return join(env.LOCALAPPDATA, 'pnpm/config');
  return join(homeFolder(), platform === 'darwin' ? 'Library/Preferences/pnpm' : '.config/pnpm');
}
