import { DraftingServer } from './drafting.ts';
import { pullRoutes } from './pull-routes.ts';
import {
  type Answer,
  type Call,
  ok,
  REPOSITORY,
  type Routes,
  type StoredFile,
  type StoredRelease,
  sha256,
} from './server.ts';

/** GitHub, at the paths of an Enterprise Server. "The description" is that of its API, `@octokit/openapi`. */
export class GitHubServer extends DraftingServer {
  readonly type = 'github';
  protected readonly mount: [string, string] = ['/api/v3', `/repos/${REPOSITORY}`];
  /** The tag that is marked as the latest release. */
  latest: string | undefined;
  /** Where `upload_url` points, if not here. */
  uploadOrigin: string | undefined;
  /** Set for a user's token; blank for an app's user token (cli/cli issue 2207). Without it, the token is a job's. */
  scopes: string | undefined;

  protected routes(): Routes {
    const visible = (tag: string | undefined) => this.releases.find((one) => one.tag === tag && !one.draft);
    const isUser = this.scopes !== undefined;
    return {
      ...pullRoutes({
        url: this.url,
        store: this.requests,
        // The description: `head` is `owner:branch`.
        list: (call, pulls) =>
          this.page(
            call,
            pulls.filter(({ head }) => head.label === (call.query.get('head') ?? head.label)),
          ),
        duplicate: invalid('head', 'custom', 'A pull request already exists'),
        headNames: ({ head, isFromFork }) => ({ ref: head, label: `${isFromFork ? 'other' : 'acme'}:${head}` }),
      }),
      GET: () => ({
        ...ok({
          archived: false,
          default_branch: 'main',
          permissions: { admin: false, pull: isUser, push: isUser && this.mayWrite },
        }),
        headers: isUser ? { 'x-oauth-scopes': this.scopes } : {},
      }),
      'GET /releases': (call) => this.#list(call),
      // The description: "get a published release with the specified tag", so never a draft.
      'GET /releases/latest': () => this.show(visible(this.latest)),
      'GET /releases/tags/:tag': (_call, tag) => this.show(visible(tag)),
      'GET /releases/:id': (_call, id) => this.withRelease(id, (release) => this.show(release)),
      'GET /releases/:id/assets': (call, id) =>
        this.withRelease(id, ({ assets }) => this.page(call, assets.map(describeAsset))),
      'POST /releases/generate-notes': ({ json }) => ok({ name: json.tag_name, body: '' }),
      'POST /releases': (call) => this.create(call),
      'PATCH /releases/:id': (call, id) => this.edit(call, id),
      'DELETE /releases/assets/:id': (_call, id) => this.removeAsset(id),
      [`POST /api/uploads/repos/${REPOSITORY}/releases/:id/assets`]: (call, id) =>
        this.withRelease(id, (release) => this.#upload(call, release)),
    };
  }

  protected override describe(release: StoredRelease): object {
    const uploads = `${this.uploadOrigin ?? this.url}/api/uploads/repos/${REPOSITORY}`;
    return {
      ...super.describe(release),
      immutable: release.immutable ?? false,
      upload_url: `${uploads}/releases/${release.id}/assets{?name,label}`,
    };
  }

  // The limit on the text and `already_exists` are from its error replies. A tag may have any number of drafts.
  protected refusal(json: any, release: StoredRelease | undefined): Answer | undefined {
    if ([...(json.body ?? '')].length > 125_000) return invalid('body', 'custom', 'body is too long');
    const isTaken = this.releases.some((one) => one !== release && one.tag === json.tag_name && !one.draft);
    return isTaken && !json.draft ? invalid('tag_name', 'already_exists') : undefined;
  }

  protected override apply(release: StoredRelease, json: any): Answer {
    const answer = super.apply(release, json);
    // The description: `make_latest` defaults to true, and no draft or prerelease can be the latest.
    if (json.draft === false && !release.prerelease && json.make_latest !== 'false') this.latest = release.tag;
    return answer;
  }

  // Its reply to a later page: "Only the first 1000 results are available."
  #list(call: Call): Answer {
    const skipped = (Number(call.query.get('page') ?? 1) - 1) * Number(call.query.get('per_page') ?? 30);
    if (skipped >= 1000) return { status: 422, body: { message: 'Only the first 1000 results are available.' } };
    return this.page(
      call,
      this.releases.map((one) => this.describe(one)),
    );
  }

  #upload({ query, body: bytes }: Call, { assets, immutable }: StoredRelease): Answer {
    // GitHub's docs, "Immutable releases".
    if (immutable) return { status: 422, body: { message: 'Cannot upload assets to an immutable release.' } };
    // The description of this operation: special characters and outer dots are renamed, and a name is taken once.
    const name = query
      .get('name')!
      .replace(/[^\w+@-]+/g, '.')
      .replace(/\.$/, '')
      .replace(/^\./, 'default.');
    if (assets.some((asset) => asset.name === name)) return invalid('name', 'already_exists');
    if (bytes.length === 0) return invalid('size', 'custom', 'size must be greater than or equal to 1');
    assets.push({ id: this.nextId(), name, bytes, label: query.get('label') ?? undefined });
    return ok(describeAsset(assets.at(-1)!), 201);
  }
}

function describeAsset(file: StoredFile): object {
  const { id, name, label = null, state = 'uploaded', bytes } = file;
  return { id, name, label, state, size: bytes.length, digest: state === 'uploaded' ? `sha256:${sha256(file)}` : null };
}

function invalid(field: string, code: string, message?: string): Answer {
  return { status: 422, body: { message: 'Validation Failed', errors: [{ field, code, message }] } };
}
