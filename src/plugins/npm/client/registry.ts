import registryFetch from 'npm-registry-fetch';
import { retryAfterMs } from '../../../system/http/retry-after.ts';
import { isRecord } from '../../../system/json.ts';
import { networkTimeoutMs } from '../../../system/limits.ts';
import { errorCode, Problem, toProblem } from '../../../system/problem.ts';
import { isTransientCode } from './faults.ts';

export interface PublishedVersion {
  gitHead?: string;
  deprecated?: string;
  dist?: { integrity?: string; shasum?: string };
}

/** All that a registry says of a package. */
export interface Packument {
  versions: Record<string, PublishedVersion | undefined>;
  /** It keeps the versions that were unpublished, too. */
  time?: Record<string, unknown>;
}

export type Login = { state: 'user'; name: string } | { state: 'no-credentials' | 'refused' | 'unknown' };

type Reply = { status: number; body?: unknown };
type Fetch = typeof registryFetch & { getAuth(url: string, options: object): Record<string, unknown> };

const STAGE_PAGE = 100;

/** The registry that npm would publish a package to, asked with npm's own credentials, proxy and certificates. */
export class NpmRegistry {
  /** With a final slash. */
  readonly url: string;

  constructor(
    private readonly name: string,
    private readonly options: Record<string, unknown>,
  ) {
    this.url = registryFetch.pickRegistry(name, options).replace(/\/*$/, '/');
  }

  /** Nothing where the registry does not know the package. */
  async packument(signal?: AbortSignal): Promise<Packument | undefined> {
    // With write=true, as npm asks before a change, the public registry goes past its caches.
    const { status, body } = await this.#get(`${this.name.replace('/', '%2f')}?write=true`, signal);
    if (status === 404) return undefined;
    if (status === 200 && isRecord(body))
      return { ...body, versions: isRecord(body.versions) ? body.versions : {} } as Packument;
    throw new Problem(`${this.url} answered ${status} when asked about ${this.name}`, {
      advice: status === 401 || status === 403 ? `Log in to ${this.url} as a user who may read it.` : undefined,
    });
  }

  async login(): Promise<Login> {
    const { token, auth, cert } = (registryFetch as Fetch).getAuth(this.url, { ...this.options, registry: this.url });
    if (!token && !auth && !cert) return { state: 'no-credentials' };
    const { status, body } = await this.#get('-/whoami');
    if (isRecord(body) && typeof body.username === 'string') return { state: 'user', name: body.username };
    // Verdaccio takes a token that it does not know for no token. Others forbid the question, or do not have it.
    return { state: status === 401 || status === 200 ? 'refused' : 'unknown' };
  }

  /** The ids of the package's versions that wait for approval, by version; nothing where we may not ask. */
  async staged(signal?: AbortSignal): Promise<Map<string, string> | undefined> {
    const ids = new Map<string, string>();
    for (let page = 0; ; page++) {
      const query = new URLSearchParams({ package: this.name, page: String(page), perPage: String(STAGE_PAGE) });
      const { body } = await this.#get(`-/stage?${query}`, signal);
      if (!isRecord(body) || !Array.isArray(body.items)) return undefined;
      for (const { version, id } of body.items.filter(isRecord)) ids.set(String(version), String(id));
      if (body.items.length < STAGE_PAGE || (page + 1) * STAGE_PAGE >= Number(body.total)) return ids;
    }
  }

  async #get(path: string, signal?: AbortSignal): Promise<Reply> {
    const own = { cache: undefined, offline: false, preferOffline: false, otp: undefined, retry: { retries: 0 } };
    const options = { ...this.options, ...own, registry: this.url, timeout: networkTimeoutMs(), signal };
    try {
      return { status: 200, body: await registryFetch.json(this.url + path, options) };
    } catch (error) {
      signal?.throwIfAborted();
      return this.#refusal(error);
    }
  }

  #refusal(error: unknown): Reply {
    const {
      statusCode: status,
      headers,
      type,
    } = error as { statusCode?: number; headers?: Record<string, string[]>; type?: string };
    if (status === undefined) {
      throw new Problem(`${this.url} could not be asked: ${toProblem(error).message}`, {
        transient: isTransientCode(errorCode(error)) || Boolean(type?.endsWith('timeout')),
        advice: "Check the network, and npm's registry, proxy and certificate settings.",
        cause: error,
      });
    }
    if (!isTransientCode(`E${status}`)) return { status };
    throw new Problem(`${this.url} answered ${status}`, {
      transient: true,
      retryAfterMs: retryAfterMs({ 'retry-after': headers?.['retry-after']?.[0] }),
    });
  }
}
