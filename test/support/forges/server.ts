import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders, type OutgoingHttpHeaders } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import type { Sandbox } from '../sandbox.ts';
import { RequestStore } from './requests.ts';

export type Call = {
  method: string;
  /** Still encoded. */
  path: string;
  query: URLSearchParams;
  headers: IncomingHttpHeaders;
  body: Buffer;
  json: any;
};
/** A body that is no text is sent as JSON. */
export type Answer = { status: number; headers?: OutgoingHttpHeaders; body?: unknown };
/** Answers in the forge's place, or around it. `reset` breaks the connection. */
export type Fault = (next: () => Promise<Answer>, call: Call) => Promise<Answer | 'reset'> | Answer | 'reset';
/** `POST /releases/:id/assets`, from the repository's route; a handler gets the decoded `:parts`. */
export type Routes = Record<string, (call: Call, ...parts: string[]) => Answer | Promise<Answer>>;

export type StoredFile = { id: number; name: string; bytes: Buffer; label?: string; state?: string };
export type StoredRelease = {
  id: number;
  tag: string;
  title: string;
  notes: string;
  draft: boolean;
  prerelease: boolean;
  immutable?: boolean;
  assets: StoredFile[];
};

export const REPOSITORY = 'acme/tool';
export const NOT_FOUND: Answer = { status: 404, body: { message: 'Not Found' } };

/** A forge's API on loopback, with one repository whose git data is a sandbox's bare remote. */
export abstract class ForgeServer {
  abstract readonly type: 'github' | 'gitlab' | 'gitea';
  /** From the server's root to its API, and from there to the repository. */
  protected abstract readonly mount: [api: string, repository: string];
  protected abstract routes(): Routes;

  readonly token = 'a-token-for-the-forge';
  readonly calls: Call[] = [];
  /** Newest first. */
  readonly releases: StoredRelease[] = [];
  /** The assets that each release had at the moment when it became public. */
  readonly assetsWhenPublished: Record<string, string[]> = {};
  readonly requests: RequestStore;
  url = '';
  mayWrite = true;
  longestPage = 100;
  #faults: { route: RegExp; left: number; fault: Fault }[] = [];
  #lastId = 0;
  readonly #server = createServer(async (incoming, response) => {
    try {
      const { pathname: path, searchParams: query } = new URL(incoming.url!, this.url);
      const { method = 'GET', headers } = incoming;
      const body = await buffer(incoming);
      const json = headers['content-type'] === 'application/json' ? JSON.parse(String(body)) : undefined;
      const answer = await this.#answer({ method, path, query, headers, body, json });
      if (answer === 'reset') return void incoming.socket.destroy();
      const text = typeof answer.body === 'string' ? answer.body : JSON.stringify(answer.body);
      response.writeHead(answer.status, { 'content-type': 'application/json', ...answer.headers }).end(text);
    } catch {
      incoming.socket.destroy();
    }
  });

  constructor(readonly box: Sandbox) {
    this.requests = new RequestStore(box);
  }

  /** Starts, gives the sandbox a token, and makes its origin look like the repository here. */
  async start(): Promise<this> {
    await once(this.#server.listen(0, '127.0.0.1'), 'listening');
    this.url = `http://127.0.0.1:${(this.#server.address() as AddressInfo).port}`;
    this.box.env[this.type === 'github' ? 'GH_ENTERPRISE_TOKEN' : `${this.type.toUpperCase()}_TOKEN`] = this.token;
    this.box.git('config', '--global', `url.${this.box.remote}.insteadOf`, `${this.url}/${REPOSITORY}.git`);
    this.box.git('remote', 'set-url', 'origin', `${this.url}/${REPOSITORY}.git`);
    return this;
  }

  stop(): void {
    this.#server.close().closeAllConnections();
  }

  get apiUrl(): string {
    return this.url + this.mount[0];
  }

  /** Hits the next calls whose `METHOD path?query` matches. */
  on(route: RegExp, fault: Fault, times = 1): this {
    this.#faults.push({ route, left: times, fault });
    return this;
  }

  fix(): this {
    this.#faults = [];
    return this;
  }

  called(route: RegExp): Call[] {
    return this.calls.filter((call) => route.test(lineOf(call)));
  }

  /** A release that was there before. */
  seed(
    tag: string,
    { assets = {}, ...rest }: Partial<Omit<StoredRelease, 'assets'>> & { assets?: Record<string, string> } = {},
  ): StoredRelease {
    const files = Object.entries(assets).map(([name, text]) => ({ id: this.nextId(), name, bytes: Buffer.from(text) }));
    const release = {
      id: this.nextId(),
      tag,
      title: tag,
      notes: '',
      draft: false,
      prerelease: false,
      ...rest,
      assets: files,
    };
    this.releases.unshift(release);
    return release;
  }

  /** What a visitor downloads from a tag's one release, by name. */
  assetsOf(tag: string): Record<string, string> {
    const found = this.releases.filter((release) => release.tag === tag);
    const files = found[0]?.assets ?? [];
    if (found.length !== 1) throw new Error(`${tag} has ${found.length} releases`);
    if (new Set(files.map(({ name }) => name)).size < files.length) throw new Error(`${tag} has an asset twice`);
    return Object.fromEntries(files.map(({ name, bytes }) => [name, String(bytes)]));
  }

  protected nextId(): number {
    return ++this.#lastId;
  }

  protected isAuthorised({ headers }: Call): boolean {
    return headers.authorization === `Bearer ${this.token}`;
  }

  /** Work that the forge does in the background. It runs before each request. */
  protected catchUp(): void {}

  protected hasTag(tag: string): boolean {
    return this.tags().includes(tag);
  }

  protected tags(): string[] {
    return this.box.remoteGit('tag', '--list').split('\n');
  }

  /** It makes a missing tag itself (GitHub's `target_commitish`, GitLab's `ref`, Gitea's `createTag`). */
  protected publish(release: StoredRelease, target = 'main'): void {
    if (!this.hasTag(release.tag)) this.box.remoteGit('tag', release.tag, target);
    release.draft = false;
    this.assetsWhenPublished[release.tag] = release.assets.map(({ name }) => name);
  }

  protected page({ query, path }: Call, items: unknown[], sizeKey = 'per_page'): Answer {
    const size = Math.min(Number(query.get(sizeKey) ?? 20), this.longestPage);
    const page = Number(query.get('page') ?? 1);
    const link = page * size < items.length ? { link: `<${this.url}${path}?page=${page + 1}>; rel="next"` } : {};
    return { status: 200, headers: link, body: items.slice((page - 1) * size, page * size) };
  }

  async #answer(call: Call): Promise<Answer | 'reset'> {
    this.calls.push(call);
    const hit = this.#faults.find((one) => one.route.test(lineOf(call)) && one.left-- > 0);
    return hit ? hit.fault(() => this.#route(call), call) : this.#route(call);
  }

  async #route(call: Call): Promise<Answer> {
    this.catchUp();
    if (!this.isAuthorised(call)) return { status: 401, body: { message: 'Bad credentials' } };
    if (call.method !== 'GET' && !this.mayWrite) return { status: 403, body: { message: 'Forbidden' } };
    for (const [route, handle] of Object.entries(this.routes())) {
      const [method, path = ''] = route.split(' ');
      const whole = path.startsWith('/api/') ? path : this.mount.join('') + path;
      const parts = method === call.method && call.path.match(`^${whole.replace(/:\w+/g, '([^/]+)')}$`);
      if (parts) return handle(call, ...parts.slice(1).map(decodeURIComponent));
    }
    return NOT_FOUND;
  }
}

export function ok(body: unknown, status = 200): Answer {
  return body === undefined ? NOT_FOUND : { status, body };
}

/** The real servers ignore such a field, which would hide a misspelt one. */
export function undeclaredFields(json: object, declared: readonly string[]): Answer | undefined {
  const unknown = Object.keys(json).filter((key) => !declared.includes(key));
  return unknown.length > 0 ? { status: 400, body: { message: `not in the API: ${unknown.join(', ')}` } } : undefined;
}

export function sha256({ bytes }: StoredFile): string {
  return createHash('sha256').update(bytes).digest('hex');
}

function lineOf({ method, path, query }: Call): string {
  return `${method} ${path}${query.size > 0 ? `?${query}` : ''}`;
}
