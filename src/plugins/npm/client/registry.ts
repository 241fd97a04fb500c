import registryFetch from 'npm-registry-fetch';
import { isRecord } from '../../../system/json.ts';
import { uploadTimeoutMs } from '../../../system/limits.ts';
import { errorCode, Problem } from '../../../system/problem.ts';
import { keepSecret } from '../../../system/secrets.ts';
import { addressOf, section, text } from '../settings/translate.ts';
import { faultKind, isTransientCode, type Outcome } from './faults.ts';
import { describeReply, type Reply, requestRegistry } from './request.ts';

export interface PublishedVersion {
  gitHead?: string;
  deprecated?: string;
  dist?: { shasum?: string; tarball?: string };
}

/** All that a registry says of a package. */
export interface Packument {
  versions: Record<string, PublishedVersion | undefined>;
  /** It keeps the versions that were unpublished, too. */
  time?: Record<string, unknown>;
}

export type Login = { state: 'user'; name: string } | { state: 'no-credentials' | 'refused' | 'unknown' };

type Fetch = typeof registryFetch & { getAuth(url: string, options: object): Record<string, unknown> };

const STAGE_PAGE = 100;
const GITLAB_REGISTRY = /\/api\/v4\/(.+\/)?packages\/npm\/$/;

/** The registry that a package is published to. */
export class NpmRegistry {
  /** With a final slash. */
  readonly url: string;
  readonly #path: string;
  #last: { packument: Packument | undefined; time: number } | undefined;

  constructor(
    private readonly name: string,
    private readonly options: Record<string, unknown>,
  ) {
    this.url = registryFetch.pickRegistry(name, options).replace(/\/*$/, '/');
    this.#path = name.replace('/', '%2f');
  }

  /** Nothing where the registry does not know the package, or hides it. An answer that came after `since` is reused. */
  async packument(signal?: AbortSignal, since = Number.POSITIVE_INFINITY): Promise<Packument | undefined> {
    if (this.#last && this.#last.time > since) return this.#last.packument;
    // With write=true, as npm asks before a change, the public registry goes past its caches.
    const reply = await this.#ask(`${this.#path}?write=true`, { signal });
    this.#last = { packument: this.#packumentIn(reply), time: Date.now() };
    return this.#last.packument;
  }

  get hasCredentials(): boolean {
    const { token, auth, cert } = (registryFetch as Fetch).getAuth(this.url, { ...this.options, registry: this.url });
    return Boolean(token || auth || cert);
  }

  async login(): Promise<Login> {
    if (!this.hasCredentials) return { state: 'no-credentials' };
    const { status, json, isForwarded } = await this.#ask('-/whoami');
    if (typeof json.username === 'string') return { state: 'user', name: json.username };
    // GitLab forwards the question to the public registry, which sees no token.
    if (isForwarded) return { state: 'unknown' };
    // Verdaccio takes a token that it does not know for no token. Others forbid the question, or do not have it.
    return { state: status === 401 || status === 200 ? 'refused' : 'unknown' };
  }

  /** Offers a CI job's ID token as npm does for trusted publishing. Gives the registry's reason where it refuses. */
  async refusalOfIdToken(idToken: string): Promise<string | undefined> {
    const { href } = new URL(`/-/npm/v1/oidc/token/exchange/package/${this.#path}`, this.url);
    const login = { [`${addressOf(this.url)}:_authToken`]: idToken };
    const reply = await this.#ask(href, { ...login, method: 'POST', npmCommand: 'publish', spec: this.name });
    keepSecret(text(reply.json.token));
    return reply.json.token ? undefined : describeReply(reply);
  }

  /** Nothing where we may not ask. */
  async isPublic(): Promise<boolean | undefined> {
    const { status, json } = await this.#ask(`-/package/${this.#path}/visibility`);
    return status === 200 || status === 404 ? json.public === true : undefined;
  }

  /** The ids of the package's versions that wait for approval, by version; nothing where we may not ask. */
  async staged(signal?: AbortSignal): Promise<Map<string, string> | undefined> {
    const ids = new Map<string, string>();
    for (let page = 0; ; page++) {
      const query = new URLSearchParams({ package: this.name, page: String(page), perPage: String(STAGE_PAGE) });
      const { items, total } = (await this.#ask(`-/stage?${query}`, { signal })).json;
      if (!Array.isArray(items)) return undefined;
      for (const { version, id } of items.filter(isRecord)) ids.set(String(version), String(id));
      if (items.length < STAGE_PAGE || (page + 1) * STAGE_PAGE >= Number(total)) return ids;
    }
  }

  /** A version's tarball; nothing where the registry does not give it. */
  async download({ dist }: PublishedVersion, signal?: AbortSignal): Promise<Buffer | undefined> {
    if (!dist?.tarball || !URL.canParse(dist.tarball)) return undefined;
    const url = new URL(dist.tarball);
    if (this.url.startsWith('https:')) url.protocol = 'https:';
    const { status, bytes } = await this.#ask(url.href, { signal, spec: this.name, limitMs: uploadTimeoutMs() });
    return status === 200 ? bytes : undefined;
  }

  async publish(document: object, code: string | undefined, signal: AbortSignal): Promise<Outcome> {
    const sent = { method: 'PUT', body: document, npmCommand: 'publish', otp: code ?? this.options.otp };
    try {
      return this.#outcomeOf(await this.#request(this.#path, { ...sent, signal, limitMs: uploadTimeoutMs() }));
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      const kind = error.transient ? 'transient' : faultKind(errorCode(error.cause) ?? '', '');
      return { kind, message: error.message };
    }
  }

  #outcomeOf(reply: Reply): Outcome {
    const { status, code = '', json, bytes, retryAfterMs } = reply;
    // A proxy's login page comes with 200 too.
    const isReceipt = status < 300 && !json.error && json.success !== false && !/^\s*</.test(bytes.toString());
    if (isReceipt) return { kind: 'accepted' };
    const message = `${this.url} answered ${describeReply(reply)}${status < 300 ? ', which is no receipt' : ''}`;
    return { kind: faultKind(code, bytes.toString()), message, retryAfterMs };
  }

  #packumentIn({ status, json, isForwarded }: Reply): Packument | undefined {
    const isGitLab = GITLAB_REGISTRY.test(this.url);
    // For a package that it lacks, GitLab points to the public one of that name, which may be anyone's.
    if (status === 404 || (isGitLab && isForwarded)) return undefined;
    if (status === 200 && Object.keys(json).length > 0)
      return { ...json, versions: section(json, 'versions') } as Packument;
    const orSwitchOn = isGitLab && status === 403 ? " Make sure that the project's package registry is turned on." : '';
    throw new Problem(`${this.url} answered ${status} when asked about ${this.name}`, {
      advice:
        status === 401 || status === 403
          ? `Log in to ${this.url} as a user who may read it.${orSwitchOn}`
          : "Make sure that the registry's address is right.",
    });
  }

  /** A busy registry throws a transient error. */
  async #ask(path: string, own: Record<string, unknown> = {}): Promise<Reply> {
    const reply = await this.#request(path, { otp: undefined, ...own });
    if (!isTransientCode(`E${reply.status}`)) return reply;
    throw new Problem(`${this.url} answered ${reply.status}`, { transient: true, retryAfterMs: reply.retryAfterMs });
  }

  #request(path: string, own: Record<string, unknown>): Promise<Reply> {
    return requestRegistry(/^https?:/.test(path) ? path : this.url + path, {
      ...this.options,
      ...own,
      registry: this.url,
    });
  }
}
