import * as v from 'valibot';
import type { Body } from '../../system/http/body.ts';
import { type HttpResponse, send } from '../../system/http.ts';
import { Problem } from '../../system/problem.ts';
import { describeRetry, withRetries } from '../../system/retry.ts';
import type { WorkContext } from '../kit/plugin.ts';
import { apiError, rateLimit } from './api-errors.ts';
import type { ForgeServer, RepositoryLocation } from './server.ts';
import type { Token } from './token.ts';

export type Shape<Value> = v.GenericSchema<unknown, Value>;

interface RequestOptions {
  json?: object;
  body?: Body;
  type?: string;
  /** Error statuses that the caller handles itself. */
  allow?: readonly number[];
  /** What the token needs for this request, where that is more than for a release. */
  needs?: string;
}

const MOST_PAGES = 1000;

/** Requests about one repository. A path is from the repository's own route; a whole URL must be on a host of the forge. */
export class Api {
  constructor(
    readonly forge: ForgeServer,
    readonly location: RepositoryLocation,
    readonly token: Token,
    private readonly step?: Pick<WorkContext, 'signal' | 'announce' | 'warn'>,
  ) {}

  /** Gives nothing for 404. */
  async find<Value>(path: string, shape: Shape<Value>): Promise<Value | undefined> {
    const response = await this.query('GET', path, { allow: [404] });
    return response.status === 404 ? undefined : this.read(response, shape);
  }

  /** Every page, or as many as hold `most` items. Pages are asked for by number, so that no link from the server decides where the token goes. */
  async list<Value>(path: string, shape: Shape<Value>, most = Infinity): Promise<Value[]> {
    const items: Value[] = [];
    for (let page = 1; page <= MOST_PAGES; page++) {
      const response = await this.query(
        'GET',
        `${path}${path.includes('?') ? '&' : '?'}${this.forge.pageSize}&page=${page}`,
      );
      const found = this.read(response, v.nullable(v.array(shape))) ?? [];
      items.push(...found);
      const { link, 'x-next-page': next } = response.headers;
      if (found.length === 0 || items.length >= most || !(next || /rel="?next\b/.test(String(link)))) return items;
    }
    throw new Problem(`${this.location.hostname} lists more than ${MOST_PAGES} pages at ${path}`);
  }

  /** A request that changes nothing, and so is repeated after any transient error. */
  query(method: string, path: string, sent: RequestOptions = {}): Promise<HttpResponse> {
    return this.#retrying(async () => this.#accept(method, path, sent, await this.#send(method, path, sent)));
  }

  /** Repeated only after a rate limit. Any other error may hide a success, so the caller looks at the forge first. */
  async change(method: string, path: string, sent: RequestOptions = {}): Promise<HttpResponse> {
    this.step?.announce(`${method} ${this.url(path)}`);
    const outcome = await this.#retrying(async () => {
      const response = await this.#send(method, path, sent).catch((error: unknown) => ({ error }));
      const limit = 'status' in response && rateLimit(this.location, response);
      if (limit) throw limit;
      return response;
    });
    if ('error' in outcome) throw outcome.error;
    return this.#accept(method, path, sent, outcome);
  }

  read<Value>({ body }: HttpResponse, shape: Shape<Value>): Value {
    const parsed = v.safeParse(v.pipe(v.string(), v.parseJson(), shape), body.toString());
    if (parsed.success) return parsed.output;
    const key = v.getDotPath(parsed.issues[0]);
    throw new Problem(
      `${this.location.apiUrl} did not answer as ${this.forge.title} does${key ? ` (at "${key}")` : ''}`,
      {
        advice: `Set "apiUrl" to the root of the API, such as ${this.forge.apiUrl(new URL('https://example.com'))}.`,
      },
    );
  }

  url(path: string): string {
    const { apiUrl, hostname, repository } = this.location;
    if (!URL.canParse(path)) return `${apiUrl}/${this.forge.route(repository)}${path}`;
    const api = new URL(apiUrl);
    const uploads = Object.assign(new URL(apiUrl), { hostname: `uploads.${hostname}` });
    const { origin } = new URL(path);
    if (origin === api.origin || origin === uploads.origin) return path;
    throw new Problem(`${api.host} asked for an upload to ${origin}, and the token goes only to its own hosts`, {
      advice: 'Set "apiUrl" to the address that the server knows itself by.',
    });
  }

  #send(method: string, path: string, { json, body, type }: RequestOptions): Promise<HttpResponse> {
    const content = json ? JSON.stringify(json) : body;
    const headers = {
      accept: 'application/json',
      ...(content === undefined ? {} : { 'content-type': type ?? 'application/json' }),
      ...this.forge.headers,
      ...this.token.headers,
    };
    return send({ url: this.url(path), method, headers, body: content, signal: this.step?.signal });
  }

  #accept(method: string, path: string, { allow, needs }: RequestOptions, response: HttpResponse): HttpResponse {
    const limit = rateLimit(this.location, response);
    if (limit) throw limit;
    if (response.status < 300 || allow?.includes(response.status)) return response;
    const origin = { location: this.location, token: this.token, tokenNeeds: needs ?? this.forge.tokenNeeds };
    throw apiError(origin, `${method} ${new URL(this.url(path)).pathname}`, response);
  }

  #retrying<Result>(attempt: () => Promise<Result>): Promise<Result> {
    const { step } = this;
    return withRetries(attempt, {
      signal: this.step?.signal,
      onRetry: step && ((problem, waitMs) => step.warn(describeRetry(problem, waitMs))),
    });
  }
}
