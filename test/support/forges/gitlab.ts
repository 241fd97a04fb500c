import { mergeRequestRoutes } from './merge-request-routes.ts';
import {
  type Answer,
  type Call,
  ForgeServer,
  NOT_FOUND,
  ok,
  REPOSITORY,
  type Routes,
  type StoredFile,
  type StoredRelease,
  sha256,
} from './server.ts';

type Package = { id: number; name: string; version: string; files: StoredFile[] };
type Link = { name: string; url: string; direct_asset_path?: string };

// app/models/releases/link.rb
const FILE_PATH = /^\/[^/](?!.*\/\/)[\w./-]+[\da-zA-Z]$/;

/** GitLab. A release's assets here are the files that its links lead to. The files named are gitlab-org/gitlab's. */
export class GitLabServer extends ForgeServer {
  readonly type = 'gitlab';
  protected readonly mount: [string, string] = ['/api/v4', `/projects/${encodeURIComponent(REPOSITORY)}`];
  readonly jobToken = 'a-token-for-one-job';
  readonly packages: Package[] = [];
  hasPackageRegistry = true;

  protected routes(): Routes {
    const byTag = (tag: string) => this.releases.find((one) => one.tag === tag);
    const byId = (id: string) => this.packages.find((one) => one.id === Number(id))!;
    const access = { access_level: this.mayWrite ? 40 : 20 };
    return {
      ...mergeRequestRoutes(this.url, this.requests, (call, items) => this.page(call, items)),
      // doc/ci/jobs/ci_job_token.md: a job's token reaches releases and packages, but not the project itself.
      GET: ({ headers }) =>
        headers['job-token']
          ? NOT_FOUND
          : ok({ archived: false, permissions: { project_access: access, group_access: null } }),
      'GET /api/v4/personal_access_tokens/self': () => ok({ scopes: ['api'] }),
      'GET /releases': (call) =>
        this.page(
          call,
          this.releases.map((one) => this.#describe(one)),
        ),
      'GET /releases/:tag': (_call, tag) => ok(this.#describe(byTag(tag))),
      'POST /releases': ({ json }) =>
        byTag(json.tag_name) ? { status: 409, body: { message: 'Release already exists' } } : this.#create(json),
      'POST /releases/:tag/assets/links': ({ json }, tag) => {
        byTag(tag)!.assets.push(this.#follow(json));
        return ok(json, 201);
      },
      'GET /packages': (call) => {
        // app/policies/project_policy.rb takes `read_package` away where the registry is off.
        if (!this.hasPackageRegistry) return { status: 403, body: { message: '403 Forbidden' } };
        // app/finders/packages/packages_finder.rb matches the name loosely.
        const found = this.packages.filter(({ name }) => name.includes(call.query.get('package_name') ?? ''));
        return this.page(
          call,
          found.map(({ id, name, version }) => ({ id, name, version })),
        );
      },
      'GET /packages/:id/package_files': (call, id) => this.page(call, byId(id).files.map(describeFile)),
      'DELETE /packages/:id/package_files/:file': (_call, id, file) => {
        byId(id).files = byId(id).files.filter((one) => one.id !== Number(file));
        return { status: 204 };
      },
      'PUT /packages/generic/:name/:version/:file': (call, name, version, file) =>
        this.#upload(call, name, version, file),
    };
  }

  protected override isAuthorised(call: Call): boolean {
    return super.isAuthorised(call) || call.headers['job-token'] === this.jobToken;
  }

  #describe(release: StoredRelease | undefined): object | undefined {
    if (!release) return undefined;
    const { tag, title, notes, assets } = release;
    return {
      tag_name: tag,
      name: title,
      description: notes,
      assets: { links: assets.map(({ id, name, label = name }) => ({ id, name: label })) },
      _links: { self: `${this.url}/${REPOSITORY}/-/releases/${encodeURIComponent(tag)}` },
    };
  }

  #create({ tag_name, ref, name, description, assets }: any): Answer {
    const isInvalid = ({ direct_asset_path: path }: Link) => path && (path.length > 128 || !FILE_PATH.test(path));
    if (assets?.links.some(isInvalid))
      return { status: 400, body: { message: 'Links filepath is in an invalid format' } };
    // app/services/releases/create_service.rb
    if (!ref && !this.hasTag(tag_name)) return { status: 422, body: { message: 'Ref is not specified' } };
    const release = this.seed(tag_name, { title: name, notes: description });
    release.assets = (assets?.links ?? []).map((link: Link) => this.#follow(link));
    this.publish(release, ref);
    return ok(this.#describe(release), 201);
  }

  #follow({ name: label, url }: Link): StoredFile {
    const [name, version, file] = url
      .replace(`${this.url}${this.mount.join('')}/packages/generic/`, '')
      .split('/')
      .map(decodeURIComponent);
    const files = this.packages.find((one) => one.name === name && one.version === version)?.files;
    return {
      ...(files?.findLast((one) => one.name === file) ?? { id: 0, name: url, bytes: Buffer.from('a dead link') }),
      label,
    };
  }

  // lib/api/generic_packages.rb, with the patterns of lib/gitlab/regex/packages.rb. A name may be used twice.
  #upload({ query, body: bytes }: Call, name: string, version: string, file: string): Answer {
    if (!/^(\.?[\w+-]+\.?)+$/.test(version)) return { status: 400, body: { error: 'package_version is invalid' } };
    if (!/^[\w.+~@/-]+$/.test(file)) return { status: 400, body: { error: 'file_name is invalid' } };
    const isIt = (one: Package) => one.name === name && one.version === version;
    if (!this.packages.some(isIt)) this.packages.push({ id: this.nextId(), name, version, files: [] });
    const stored = { id: this.nextId(), name: file, bytes };
    this.packages.find(isIt)!.files.push(stored);
    return query.get('select') === 'package_file' ? ok(describeFile(stored)) : ok({ message: '201 Created' }, 201);
  }
}

function describeFile(file: StoredFile): object {
  return { id: file.id, file_name: file.name, size: file.bytes.length, file_sha256: sha256(file) };
}
