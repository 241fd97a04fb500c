export type ForgeKind = 'github' | 'gitlab' | 'gitea' | 'bitbucket';

export interface RemoteAddress {
  /** Told from the host's name alone. */
  kind: ForgeKind | undefined;
  /** The host of its pages, with the port where an http(s) remote has one. */
  host: string;
  /** The repository's page. */
  webUrl: string;
  /** `owner/name`, with any groups between. */
  path: string;
}

// As git reads it: a colon before any slash. A single letter there is a Windows drive.
const SCP_FORM = /^(?:[^/]*@)?(\[[^\]/]+\]|[^/\\:@]{2,}):(?!:)(.+)$/;
const SCHEMES = ['http:', 'https:', 'ssh:', 'git:', 'git+ssh:', 'ssh+git:'];
// Other names of these hosts, most of them for SSH on port 443.
const WEB_HOSTS = new Map([
  ['ssh.github.com', 'github.com'],
  ['www.github.com', 'github.com'],
  ['altssh.gitlab.com', 'gitlab.com'],
  ['altssh.bitbucket.org', 'bitbucket.org'],
]);
const KINDS: readonly [ForgeKind, RegExp][] = [
  ['github', /(^|[.-])github[.-]|\.ghe\.com$/],
  ['gitlab', /(^|[.-])gitlab[.-]/],
  ['gitea', /(^|[.-])(gitea|forgejo)[.-]|^codeberg\.org$/],
  ['bitbucket', /^bitbucket\.org$/],
];

/** Where a git remote is on the web, without its credentials. Gives nothing for a local path. */
export function parseRemoteUrl(remote: string): RemoteAddress | undefined {
  const url = toUrl(remote.trim());
  const path = url?.pathname.replace(/^\/+|(\.git)?\/*$/g, '');
  if (!url?.hostname || !path || !SCHEMES.includes(url.protocol)) return undefined;
  const isWeb = url.protocol.startsWith('http');
  const name = webHostname(url.hostname.toLowerCase(), isWeb);
  // An ssh port says nothing of the web server's.
  const host = isWeb && url.port ? `${name}:${url.port}` : name;
  const kind = KINDS.find(([, pattern]) => pattern.test(name))?.[0];
  return { kind, host, webUrl: `${isWeb ? url.protocol : 'https:'}//${host}/${path}`, path };
}

function toUrl(remote: string): URL | undefined {
  const [, host, path] = remote.includes('://') ? [] : (remote.match(SCP_FORM) ?? []);
  const text = host ? `ssh://${host}/${path}` : remote;
  return URL.canParse(text) ? new URL(text) : undefined;
}

function webHostname(name: string, isWeb: boolean): string {
  // `github.com-work` is the usual ssh alias for a second account.
  const aliased = isWeb ? undefined : name.match(/^(github\.com|gitlab\.com|bitbucket\.org)[-_][\w-]+$/)?.[1];
  return aliased ?? WEB_HOSTS.get(name) ?? name;
}
