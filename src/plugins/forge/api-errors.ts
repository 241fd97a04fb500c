import { msUntil, retryAfterMs } from '../../system/http/retry-after.ts';
import { type HttpResponse, isTransientStatus } from '../../system/http.ts';
import { isRecord } from '../../system/json.ts';
import { Problem } from '../../system/problem.ts';
import { count, withoutEscapes } from '../../system/words.ts';

interface RequestOrigin {
  tokenNeeds: string;
  location: { hostname: string; repository: string };
  token: { source: string };
}

// What GitHub asks for where it names no time.
const UNNAMED_WAIT_MS = 60_000;
const LONGEST_QUOTE = 300;

export function apiError(
  { tokenNeeds, location, token }: RequestOrigin,
  request: string,
  response: HttpResponse,
): Problem {
  const { status, headers } = response;
  const message = serverMessage(response);
  const needs = `The token from ${token.source} needs ${tokenNeeds}.`;
  const advice: Record<number, string> = {
    401: `The token from ${token.source} is wrong or has expired. Make a new one with ${tokenNeeds}.`,
    403: needs,
    404: `Either ${location.repository} is not there, or the token cannot see it. Check "repository" and "apiUrl". ${needs}`,
    413: 'The server, or a proxy before it, does not accept a file of this size. Raise its limit, or leave the file out of "assets".',
  };
  return new Problem(`${location.hostname} answered ${status} to ${request}${message ? `: ${message}` : ''}`, {
    advice: advice[status],
    transient: isTransientStatus(status),
    retryAfterMs: retryAfterMs(headers),
  });
}

/** The failure for an answer that says "too many requests", which GitHub also says with 403. */
export function rateLimit({ hostname }: RequestOrigin['location'], response: HttpResponse): Problem | undefined {
  const { status, headers } = response;
  if (status !== 403 && status !== 429) return undefined;
  const header = (name: string): unknown => headers[`x-ratelimit-${name}`] ?? headers[`ratelimit-${name}`];
  const untilReset = header('remaining') === '0' ? msUntil(Number(header('reset')) * 1000, headers) : undefined;
  const unnamed = /rate limit/i.test(serverMessage(response)) ? UNNAMED_WAIT_MS : undefined;
  const waitMs = retryAfterMs(headers) ?? untilReset ?? unnamed;
  if (waitMs === undefined && status === 403) return undefined;
  return new Problem(`the rate limit of ${hostname} was reached`, {
    advice: waitMs ? `It ends in about ${count(Math.ceil(waitMs / 60_000), 'minute')}.` : 'Wait a while.',
    transient: true,
    retryAfterMs: waitMs,
  });
}

function serverMessage({ body }: HttpResponse): string {
  const text = body.toString().trim();
  return withoutEscapes(messagesIn(parseLoosely(text)).join('; '))
    .replace(/\s+/g, ' ')
    .slice(0, LONGEST_QUOTE);
}

function parseLoosely(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // A proxy's page of HTML says no more than its status.
    return text.startsWith('<') ? undefined : text;
  }
}

function messagesIn(body: unknown): string[] {
  if (Array.isArray(body)) return body.flatMap(messagesIn);
  if (!isRecord(body)) return typeof body === 'string' && body ? [body] : [];
  if (!body.message && body.field) return [`${body.field} ${body.code}`];
  const message = isRecord(body.message) ? JSON.stringify(body.message) : body.message;
  return messagesIn([message, body.error, body.error_description, body.errors]);
}
