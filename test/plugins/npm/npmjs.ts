import { type RegistryProxy, refusal } from '../../support/registry-proxy.ts';

// Stand-ins for what the public registry has and Verdaccio lacks.

export const STAGE_ID = '1de6f3db-2ed9-4d72-b3dd-8f0e2b474a2f';
const ID_TOKEN = 'header.e30.signature';

export type Staging = { manifests: any[]; approve(): Promise<void>; reject(): void };

/** The routes are those of npm's lib/commands/stage and libnpmpublish. It holds one version. */
export function offerStaging(registry: RegistryProxy, name: string): Staging {
  const manifests: any[] = [];
  let release: (() => Promise<unknown>) | undefined;
  let isTaken = false;
  registry.use((request, next) => {
    if (!request.path.startsWith('/-/stage')) return next();
    if (request.method === 'GET') {
      const items = release ? [{ id: STAGE_ID, packageName: name, version: manifests.at(-1).version }] : [];
      return { status: 200, body: JSON.stringify({ items, total: items.length }) };
    }
    // npm-stage.md: staged and published versions share one index.
    if (isTaken) return refusal(409, 'Cannot publish over previously staged version.');
    isTaken = true;
    manifests.push(...Object.values(JSON.parse(String(request.body)).versions));
    release = () => next({ ...request, method: 'PUT', path: `/${name}` });
    return { status: 201, body: JSON.stringify({ stageId: STAGE_ID }) };
  });
  return {
    manifests,
    async approve() {
      await release?.();
      release = undefined;
    },
    reject() {
      [release, isTaken] = [undefined, false];
    },
  };
}

/** The exchange of npm's lib/utils/oidc.js. npm/cli issue 9969 shows the answer for a workflow that is not trusted. */
export function offerTrustedPublishing(registry: RegistryProxy, trusted: string): void {
  registry.use(({ path, headers }, next) => {
    if (path.startsWith('/id?')) return { status: 200, body: JSON.stringify({ value: ID_TOKEN }) };
    if (!path.startsWith('/-/npm/v1/oidc/token/exchange/package/')) return next();
    const isTrusted = path.endsWith(`/${trusted}`) && headers.authorization === `Bearer ${ID_TOKEN}`;
    const body = isTrusted ? { token: registry.token } : { message: 'OIDC token exchange error - package not found' };
    return { status: isTrusted ? 201 : 404, body: JSON.stringify(body) };
  });
}

/** The variables of a GitHub Actions job with `id-token: write`. */
export function githubJob({ url }: RegistryProxy): Record<string, string> {
  return { GITHUB_ACTIONS: 'true', ACTIONS_ID_TOKEN_REQUEST_URL: `${url}id`, ACTIONS_ID_TOKEN_REQUEST_TOKEN: 'job' };
}
