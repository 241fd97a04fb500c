import { once } from 'node:events';
import { createServer, request as httpRequest, type IncomingHttpHeaders, type OutgoingHttpHeaders } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { Registry } from './registry.ts';

export type Request = {
  method: string;
  path: string;
  headers: IncomingHttpHeaders;
  body: Buffer;
  /** Set where the request publishes a version. */
  upload?: Upload;
};
export type Upload = { name: string; version: string; tag: string; access: string | null; manifest: any };
export type Reply = { status: number; headers?: OutgoingHttpHeaders; body?: string | Buffer };
/** Answers in the registry's place, or around it. `reset` breaks the connection; `next` asks the registry. */
export type Rule = (request: Request, next: (request?: Request) => Promise<Reply>) => Promise<Reply | 'reset'> | Reply;
/** Which uploads a fault hits: those of one package or of all, a number of times or until `fix`. */
export type Aim = { name?: string; times?: number };

/** A loopback proxy before a registry. Log a sandbox in to it, then switch faults on. */
export async function startProxy(registry: Registry): Promise<RegistryProxy> {
  const server = createServer(async (incoming, response) => {
    const { method = 'GET', url: path = '/', headers } = incoming;
    try {
      const body = await buffer(incoming);
      const reply = await proxy.answer({ method, path, headers, body, upload: uploadIn(method, body) });
      response.writeHead(reply.status, { 'content-type': 'application/json', ...reply.headers }).end(reply.body);
    } catch {
      incoming.socket.destroy();
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  const proxy = new RegistryProxy(url, registry, () => server.close().closeAllConnections());
  return proxy;
}

export class RegistryProxy extends Registry {
  readonly requests: Request[] = [];
  /** The uploads that the registry stored, in order. */
  readonly stored: Upload[] = [];
  #rules: Rule[] = [];

  constructor(
    url: string,
    readonly behind: Registry,
    readonly stop: () => void,
  ) {
    super({ url, token: behind.token });
  }

  /** Every upload that was tried, refused ones too. */
  get uploads(): Upload[] {
    return this.requests.flatMap(({ upload }) => upload ?? []);
  }

  /** The truth, whatever faults are on. */
  override packument(name: string): Promise<any> {
    return this.behind.packument(name);
  }

  /** The rule added last is asked first. */
  use(rule: Rule): this {
    this.#rules.unshift(rule);
    return this;
  }

  fix(): this {
    this.#rules = [];
    return this;
  }

  onUpload(rule: Rule, { name, times = Number.POSITIVE_INFINITY }: Aim = {}): this {
    let left = times;
    const hits = ({ upload }: Request) => upload && (name ?? upload.name) === upload.name && left-- > 0;
    return this.use((request, next) => (hits(request) ? rule(request, next) : next()));
  }

  refuseUploads(status = 403, aim?: Aim): this {
    return this.onUpload(() => refusal(status, 'uploads are switched off'), aim);
  }

  /** The registry stores the upload, but the connection breaks before its reply. */
  loseReplies(aim?: Aim): this {
    return this.onUpload((_request, next) => next().then(() => 'reset' as const), aim);
  }

  /** Versions that are stored from now on are left out of the next `lookups` answers about their package. */
  hideNewVersions(lookups = Number.POSITIVE_INFINITY): this {
    const from = this.stored.length;
    let left = lookups;
    return this.use(async ({ method, path }, next) => {
      const hidden = this.stored
        .slice(from)
        .filter(({ name }) => decodeURIComponent(path).split('?')[0] === `/${name}`);
      const reply = await next();
      if (method !== 'GET' || reply.status !== 200 || hidden.length === 0 || left-- <= 0) return reply;
      const packument = JSON.parse(String(reply.body));
      for (const { version } of hidden) delete packument.versions[version];
      if (Object.keys(packument.versions).length === 0) return refusal(404, 'no such package');
      return { status: 200, body: JSON.stringify(packument) };
    });
  }

  /** Uploads need one of these one-time codes, each of which expires after `uses` uploads. */
  demandCodes(codes: string[], uses = Number.POSITIVE_INFINITY): this {
    const left = new Map(codes.map((code) => [code, uses]));
    return this.onUpload(({ headers }, next) => {
      const code = String(headers['npm-otp']);
      if (!left.get(code)) return refusal(401, 'You must provide a one-time pass.', { 'www-authenticate': 'OTP' });
      left.set(code, left.get(code)! - 1);
      return next();
    });
  }

  async answer(request: Request, rules?: Rule[]): Promise<Reply> {
    if (!rules) this.requests.push(request);
    const [rule, ...rest] = rules ?? this.#rules;
    const reply = await (rule ? rule(request, (other = request) => this.answer(other, rest)) : this.#forward(request));
    if (reply === 'reset') throw new Error('reset');
    return reply;
  }

  async #forward({ method, path, headers, body, upload }: Request): Promise<Reply> {
    const { hostname, port } = new URL(this.behind.url);
    // Plain and whole answers, so that rules can read them. The Host header stays, so tarball links lead here.
    const { 'accept-encoding': _zip, 'if-none-match': _tag, 'transfer-encoding': _chunks, ...kept } = headers;
    const sent = { ...kept, 'content-length': body.length };
    const [reply] = await once(
      httpRequest({ hostname, port, path, method, headers: sent, agent: false }).end(body),
      'response',
    );
    if (upload && reply.statusCode < 300) this.stored.push(upload);
    const type = reply.headers['content-type'] ?? 'application/json';
    return { status: reply.statusCode, headers: { 'content-type': type }, body: await buffer(reply) };
  }
}

export function refusal(status: number, error: string, headers: OutgoingHttpHeaders = {}): Reply {
  return { status, headers, body: JSON.stringify({ error }) };
}

function uploadIn(method: string, body: Buffer): Upload | undefined {
  if (method !== 'PUT' || !body.includes('"_attachments"')) return undefined;
  const { name, versions, access, 'dist-tags': tags } = JSON.parse(String(body));
  const [tag, version] = Object.entries<string>(tags)[0]!;
  return { name, version, tag, access: access ?? null, manifest: versions[version] };
}
