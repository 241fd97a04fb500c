import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import type { Sandbox } from '../sandbox.ts';
import { serveAs } from './serve-as.ts';

export type Asked = { method: string; path: string; headers: IncomingHttpHeaders; body: Buffer };
export type Said = { status: number; reason?: string; type?: string; body?: string | Buffer };
export type Upload = { name: string; bytes: Buffer };
/** Answers an upload in the server's place, or around `store`. `reset` breaks the connection. */
export type UploadFault = (store: () => Said) => Said | 'reset' | Promise<Said | 'reset'>;

export const loseReply: UploadFault = (store) => {
  store();
  return 'reset';
};

/** A registry on loopback that takes each name once, and lasts as long as the test. */
export abstract class PackageServer<Stored extends Upload = Upload> {
  readonly token = 'a-token-for-the-registry';
  /** In the order of their upload. */
  readonly stored: Stored[] = [];
  /** Every upload that arrived, taken or not. */
  readonly received: Stored[] = [];
  /** While set, what is stored does not show. */
  hides = false;
  /** While set, every read gets this status. */
  readStatus: number | undefined;
  url = '';
  #server: Server | undefined;
  #faults: { name: RegExp; left: number; fault: UploadFault }[] = [];

  protected abstract parse(asked: Asked): Promise<Stored>;
  protected abstract read(asked: Asked, shown: Stored[]): Said;
  protected abstract isAuthorised(asked: Asked): boolean;
  protected abstract readonly replies: { taken: Said; duplicate: Said };

  /** The answer to a request that is neither a read nor an upload. */
  protected command(_asked: Asked): Said | undefined {
    return undefined;
  }

  /** The service's own answer to an upload that it does not store. */
  protected intercept(_upload: Stored): Said | undefined {
    return undefined;
  }

  async start(): Promise<this> {
    const server = createServer(async (incoming, response) => {
      try {
        const { method = 'GET', url: path = '/', headers } = incoming;
        const said = await this.#answer({ method, path, headers, body: await buffer(incoming) });
        if (said === 'reset') incoming.socket.destroy();
        else
          response
            .writeHead(said.status, said.reason, { 'content-type': said.type ?? 'application/json' })
            .end(said.body);
      } catch {
        incoming.socket.destroy();
      }
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    this.#server = server;
    onTestFinished(() => server.close().closeAllConnections());
    this.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    return this;
  }

  /** In this sandbox, it answers for these hosts. */
  standInFor(box: Sandbox, ...hosts: string[]): this {
    serveAs(this.#server!, this.url, box, hosts);
    return this;
  }

  get names(): string[] {
    return this.stored.map(({ name }) => name);
  }

  /** Hits the next uploads whose name matches. */
  onUpload(name: RegExp, fault: UploadFault, times = 1): this {
    this.#faults.push({ name, left: times, fault });
    return this;
  }

  async #answer(asked: Asked): Promise<Said | 'reset'> {
    if (asked.method === 'GET') {
      return this.readStatus ? { status: this.readStatus } : this.read(asked, this.hides ? [] : this.stored);
    }
    const answer = this.command(asked);
    if (answer) return answer;
    if (!this.isAuthorised(asked)) return { status: 403, body: '{"errors":[{"detail":"wrong token"}]}' };
    const upload = await this.parse(asked);
    this.received.push(upload);
    const store = (): Said => {
      const answer = this.intercept(upload);
      if (answer) return answer;
      if (this.names.includes(upload.name)) return this.replies.duplicate;
      this.stored.push(upload);
      return this.replies.taken;
    };
    const hit = this.#faults.find((one) => one.name.test(upload.name) && one.left-- > 0);
    return hit ? hit.fault(store) : store();
  }
}

export function checksumOf({ bytes }: Upload): string {
  return createHash('sha256').update(bytes).digest('hex');
}
