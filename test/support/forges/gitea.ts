import { DraftingServer } from './drafting.ts';
import { pullRoutes } from './pull-routes.ts';
import { type Answer, type Call, ok, REPOSITORY, type Routes, type StoredFile, type StoredRelease } from './server.ts';

/** Gitea and Forgejo. The files named below are those of go-gitea/gitea. */
export class GiteaServer extends DraftingServer {
  readonly type = 'gitea';
  protected readonly mount: [string, string] = ['/api/v1', `/repos/${REPOSITORY}`];
  /** The release events that webhooks got. */
  readonly events: ('published' | 'updated')[] = [];
  hasAttachments = true;
  /** While set, the queue that handles pushed tags stands still. */
  isQueueStopped = false;
  readonly #handledTags = new Set<string>();

  protected routes(): Routes {
    return {
      ...pullRoutes({
        url: this.url,
        store: this.requests,
        // routers/api/v1/repo/pull.go: the list has no filter for the head, and a second request is a conflict.
        list: (call, pulls) => this.page(call, pulls, 'limit'),
        duplicate: { status: 409, body: { message: 'pull request already exists for these targets' } },
        // services/convert/pull.go
        headNames: ({ head, number }) => ({
          ref: this.requests.tipOf(head) ? head : `refs/pull/${number}/head`,
          label: head,
        }),
      }),
      GET: () =>
        ok({ archived: false, has_releases: true, permissions: { admin: false, pull: true, push: this.mayWrite } }),
      // routers/api/v1/settings/settings.go
      'GET /api/v1/settings/attachment': () => ok({ enabled: this.hasAttachments }),
      'GET /releases': (call) =>
        this.page(
          call,
          this.releases.map((one) => this.describe(one)),
          'limit',
        ),
      'GET /releases/tags/:tag': (_call, tag) => this.show(this.releases.find((one) => one.tag === tag)),
      'GET /releases/:id': (_call, id) => this.withRelease(id, (release) => this.show(release)),
      // Not paged (routers/api/v1/repo/release_attachment.go).
      'GET /releases/:id/assets': (_call, id) => this.withRelease(id, ({ assets }) => ok(assets.map(describeAsset))),
      'POST /releases': (call) => this.create(call),
      'PATCH /releases/:id': (call, id) => this.edit(call, id),
      'POST /releases/:id/assets': (call, id) => this.withRelease(id, (release) => this.#upload(call, release)),
      'DELETE /releases/:id/assets/:asset': (_call, _id, asset) => this.removeAsset(asset),
    };
  }

  // services/repository/push.go, `pushUpdateAddTags`: a pushed tag makes the draft with that tag public, from a queue.
  protected override catchUp(): void {
    if (this.isQueueStopped) return;
    for (const tag of this.tags().filter((one) => !this.#handledTags.has(one))) {
      this.#handledTags.add(tag);
      const draft = this.releases.find((one) => one.tag === tag && one.draft);
      if (draft) this.publish(draft);
    }
  }

  // services/release/release.go: `CreateRelease` announces a new release, and `UpdateRelease` on an existing tag an update.
  protected override apply(release: StoredRelease, json: any): Answer {
    if (json.draft === true) release.draft = true;
    if (json.draft === false) this.events.push('name' in json ? 'published' : 'updated');
    return super.apply(release, json);
  }

  // models/repo/release.go stores the notes as TEXT, 65,535 bytes on MySQL; `CreateRelease` takes one release for a tag.
  protected refusal(json: any, release: StoredRelease | undefined): Answer | undefined {
    if (Buffer.byteLength(json.body ?? '') > 65_535) return { status: 500, body: { message: 'Data too long' } };
    const isTaken = this.releases.some((one) => one !== release && one.tag === json.tag_name);
    return isTaken ? { status: 409, body: { message: 'release tag already exists' } } : undefined;
  }

  // routers/api/v1/repo/release_attachment.go: a name may be used twice, and the reply has no digest.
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
