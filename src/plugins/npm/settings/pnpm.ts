import { isRecord } from '../../../system/json.ts';
import { Problem } from '../../../system/problem.ts';
import { askTool, parseAnswer, unreadableAnswer, versionInUserAgent } from './ask-tool.ts';
import { pnpmLogins } from './pnpm-logins.ts';
import {
  type Asked,
  addressOf,
  type NpmSettings,
  npmRegistry,
  type PackageManager,
  registrySettings,
  section,
  text,
  withoutUndefined,
} from './translate.ts';

const LIST = ['config', 'list', '--json'];
const CONNECTION = ['strict-ssl', 'cafile', 'https-proxy', 'noproxy'];
const PUBLISHING = ['tag', 'access', 'provenance', 'ignore-scripts', 'script-shell'];

/** Up to pnpm 10, `pnpm publish` hands its tarball to npm, and npm's order holds. From 11 on it has its own. */
export async function askPnpm(root: string): Promise<PackageManager> {
  const printed = await askTool('pnpm', LIST, root);
  // Warnings come first, on the same stream.
  const listed = parseAnswer(printed.slice(printed.search(/^\{/m)));
  if (!isRecord(listed)) throw unreadableAnswer('pnpm', LIST);
  const version = versionInUserAgent(listed.userAgent ?? listed['user-agent']) ?? (await askVersion(root));
  const uploadsItself = Number.parseInt(version, 10) >= 11;
  return { version, settingsFor: (asked) => (uploadsItself ? inPnpmOrder : inNpmOrder)(listed, asked) };
}

async function askVersion(root: string): Promise<string> {
  return (await askTool('pnpm', ['--version'], root)).trim();
}

function inNpmOrder(listed: NpmSettings, { scope, publishConfig }: Asked): NpmSettings {
  const registries = section(listed, 'registries');
  const logins = Object.entries(listed).filter(([key, value]) => key.startsWith('//') && value !== '(protected)');
  return withoutUndefined({
    ...Object.fromEntries(logins),
    ...pick(listed, [...CONNECTION, ...PUBLISHING]),
    registry: text(registries.default ?? listed.registry),
    ...(scope && { [`${scope}:registry`]: text(registries[scope] ?? listed[`${scope}:registry`]) }),
    ...publishConfig,
  });
}

function inPnpmOrder(listed: NpmSettings, asked: Asked): NpmSettings {
  const { scope, publishConfig, config } = asked;
  const ofScope = `${scope}:registry`;
  const named = [publishConfig[ofScope], publishConfig.registry, listed[ofScope], listed.registry];
  const url = named.map(text).find(Boolean) ?? config.publicRegistry;
  const isPublic = (one: string): boolean => addressOf(one) === addressOf(config.publicRegistry);
  if (isPublic(url) && !publishConfig.registry && !isPublic(npmRegistry(asked))) {
    throw new Problem(`pnpm would publish to ${url}, but npm's settings name ${npmRegistry(asked)}.`, {
      advice: 'Name the right one as "registry" in the package\'s "publishConfig".',
    });
  }
  return {
    // It no longer reads this from .npmrc.
    'ignore-scripts': false,
    ...publishConfig,
    ...pick(listed, [...CONNECTION, ...PUBLISHING]),
    ...pnpmLogins(url, asked),
    ...registrySettings(url, scope),
  };
}

/** pnpm lists a key as .npmrc or as its YAML files spell it. */
function pick(listed: NpmSettings, keys: readonly string[]): NpmSettings {
  const inCamelCase = (key: string): string => key.replace(/-(.)/g, (_all, letter: string) => letter.toUpperCase());
  return withoutUndefined(Object.fromEntries(keys.map((key) => [key, listed[key] ?? listed[inCamelCase(key)]])));
}
