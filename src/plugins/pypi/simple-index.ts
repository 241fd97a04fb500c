import { sha256 } from '../../system/file-hash.ts';
import { isRecord } from '../../system/json.ts';
import { Problem } from '../../system/problem.ts';
import { keepSecret } from '../../system/secrets.ts';
import { jsonOf, lookUp } from '../kit/registry-lookup.ts';
import { isSamePythonVersion, normalName, parseFileName } from './pep440.ts';
import { type PythonRepository, TOKEN_USERNAME } from './repository.ts';

export interface ListedFile {
  name: string;
  version: string;
  download(): Promise<Buffer>;
  sha256(): Promise<string>;
}

interface Link {
  name: string;
  url: string;
  sha256: unknown;
}

const ACCEPT = 'application/vnd.pypi.simple.v1+json, text/html;q=0.5';
const LOGIN_ADVICE = 'Set TWINE_USERNAME and TWINE_PASSWORD, or fix them in ~/.pypirc.';

/** A project's files, from the index's JSON (PEP 691) or HTML (PEP 503). */
export async function listAllFiles(repository: PythonRepository, project: string): Promise<ListedFile[]> {
  const page = `${repository.indexUrl}${normalName(project)}/`;
  const read = (url: string, accept?: string): ReturnType<typeof lookUp> =>
    lookUp(url, { accept, authorization: authorizationFor(repository, url), loginAdvice: LOGIN_ADVICE });
  const download = async (link: string): Promise<Buffer> => {
    const url = new URL(link, page).href;
    const file = await read(url);
    if (!file) throw new Problem(`${page} lists ${url}, which is not there`, { transient: true });
    return file.body;
  };
  const response = await read(page, ACCEPT);
  if (!response) return [];
  const isJson = response.headers['content-type']?.includes('json');
  const links = isJson ? linksInJson(jsonOf(response, page)) : linksInHtml(response.body.toString());
  return links.flatMap(({ name, url, sha256: stated }) => {
    const version = parseFileName(name)?.version;
    const checksum = async (): Promise<string> =>
      typeof stated === 'string' ? stated.toLowerCase() : sha256(await download(url));
    return version === undefined ? [] : { name, version, download: () => download(url), sha256: checksum };
  });
}

export async function listFiles(repository: PythonRepository, project: string, version: string): Promise<ListedFile[]> {
  return (await listAllFiles(repository, project)).filter((file) => isSamePythonVersion(file.version, version));
}

export async function listVersions(repository: PythonRepository, project: string): Promise<string[]> {
  return [...new Set((await listAllFiles(repository, project)).map(({ version }) => version))];
}

function linksInJson({ files }: Record<string, unknown>): Link[] {
  return (Array.isArray(files) ? files : []).filter(isRecord).map(({ filename, url, hashes }) => ({
    name: String(filename),
    url: String(url),
    sha256: isRecord(hashes) ? hashes.sha256 : undefined,
  }));
}

function linksInHtml(html: string): Link[] {
  return [...html.matchAll(/<a\s(?:[^>]*?\s)?href=["']([^"']+)["']/gi)].map(([, href = '']) => {
    const [url = '', fragment = ''] = href.replaceAll('&amp;', '&').split('#');
    return { name: url.replace(/\?.*/, '').replace(/.*\//, ''), url, sha256: fragment.match(/^sha256=(\w+)/)?.[1] };
  });
}

/** The password goes to no other server than the one that it is for. */
function authorizationFor(
  { uploadUrl, username = TOKEN_USERNAME, password }: PythonRepository,
  url: string,
): string | undefined {
  if (password === undefined || new URL(url).origin !== new URL(uploadUrl).origin) return undefined;
  const credentials = Buffer.from(`${username}:${password}`).toString('base64');
  keepSecret(credentials);
  return `Basic ${credentials}`;
}
