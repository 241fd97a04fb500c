import type { HttpRequest, HttpResponse } from './http/messages.ts';
import { retryAfterMs } from './http/retry-after.ts';
import { Problem } from './problem.ts';

export type { HttpRequest, HttpResponse };

const MOST_REDIRECTS = 10;
// 303 is followed only by a read: it would turn a change into a GET that looks like a success.
const REDIRECTS = [301, 302, 307, 308];
// Any other header may be a credential, whatever its name.
const HARMLESS_HEADERS = ['accept', 'cache-control', 'range', 'user-agent'];

/** Makes one request. Resets, time-outs, 429 and 5xx throw a transient `Problem`; any other status is an answer. */
export async function request(sent: HttpRequest): Promise<HttpResponse> {
  const response = await send(sent);
  if (!isTransientStatus(response.status)) return response;
  throw new Problem(`${parseUrl(sent.url).host} answered ${response.status}`, {
    transient: true,
    retryAfterMs: retryAfterMs(response.headers),
  });
}

export function isTransientStatus(status: number): boolean {
  return status === 429 || status >= 500;
}

/** As `request`, but every status is an answer. Credentials never follow a redirect to another origin. */
export async function send(first: HttpRequest): Promise<HttpResponse> {
  const { exchange } = await import('./http/exchange.ts');
  let current = first;
  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    const url = parseUrl(current.url);
    const response = await exchange(url, current);
    const next = redirected(url, current, response);
    if (!next) return response;
    current = next;
  }
  throw new Problem(`${parseUrl(first.url).host} redirected more than ${MOST_REDIRECTS} times`);
}

function redirected(from: URL, sent: HttpRequest, { status, headers }: HttpResponse): HttpRequest | undefined {
  const onlyReads = ['GET', 'HEAD'].includes(sent.method ?? 'GET');
  if (!headers.location || !(REDIRECTS.includes(status) || (status === 303 && onlyReads))) return undefined;
  const to = parseUrl(headers.location, from);
  if (to.origin === from.origin) {
    return { ...sent, url: Object.assign(to, { username: from.username, password: from.password }).href };
  }
  if (!onlyReads) {
    throw new Problem(`${from.host} redirected a ${sent.method} request to ${to.origin}`, {
      advice: `If ${to.origin} is the right server, name it in the config.`,
    });
  }
  const kept = Object.entries(sent.headers ?? {}).filter(([name]) => HARMLESS_HEADERS.includes(name.toLowerCase()));
  return { ...sent, url: to.href, headers: Object.fromEntries(kept) };
}

function parseUrl(text: string, base?: URL): URL {
  const url = URL.canParse(text, base?.href) ? new URL(text, base) : undefined;
  if (url?.protocol === 'http:' || url?.protocol === 'https:') return url;
  throw new Problem(`${text} is not an http or https URL`);
}
