import { DraftingServer } from './drafting.ts';
import { type Answer, type Call, ok, REPOSITORY, type Routes, type StoredFile, type StoredRelease } from './server.ts';

/** Gitea's and Forgejo's releases. They tell no digests, and take two assets of one name. */
export class GiteaServer extends DraftingServer {
  readonly type = 'gitea';
  protected readonly mount: [string, string] = ['/api/v1', `/repos/${REPOSITORY}`];

  protected routes(): Routes {
    return {
      GET: () =>
        ok({ archived: false, has_releases: true, permissions: { admin: false, pull: true, push: this.mayWrite } }),
      'GET /releases': (call) =>
        this.page(
          call,
          this.releases.map((one) => this.describe(one)),
          'limit',
        ),
      'GET /releases/tags/:tag': (_call, tag) => this.show(this.releases.find((one) => one.tag === tag)),
      'GET /releases/:id': (_call, id) => this.withRelease(id, (release) => this.show(release)),
      // Not paged.
      'GET /releases/:id/assets': (_call, id) => this.withRelease(id, ({ assets }) => ok(assets.map(describeAsset))),
      'POST /releases': (call) => this.create(call),
      'PATCH /releases/:id': (call, id) => this.edit(call, id),
      'POST /releases/:id/assets': (call, id) => this.withRelease(id, (release) => this.#upload(call, release)),
      'DELETE /releases/:id/assets/:asset': (_call, _id, asset) => this.removeAsset(asset),
    };
  }

  protected refusal(json: any, release: StoredRelease | undefined): Answer | undefined {
    if (Buffer.byteLength(json.body ?? '') > 65_535) return { status: 500, body: { message: 'Data too long' } };
    const isTaken = this.releases.some((one) => one !== release && one.tag === json.tag_name);
    return isTaken ? { status: 409, body: { message: 'release tag already exists' } } : undefined;
  }

  async #upload({ query, headers, body }: Call, { assets }: StoredRelease): Promise<Answer> {
    const form = await new Response(body, { headers: { 'content-type': headers['content-type']! } }).formData();
    const file = form.get('attachment') as File;
    assets.push({
      id: this.nextId(),
      name: query.get('name') ?? file.name,
      bytes: Buffer.from(await file.arrayBuffer()),
    });
    return ok(describeAsset(assets.at(-1)!), 201);
  }
}

function describeAsset({ id, name, bytes }: StoredFile): object {
  return { id, name, size: bytes.length };
}
