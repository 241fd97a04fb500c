import { Problem } from '../../../system/problem.ts';
import { withRetries } from '../../../system/retry.ts';
import { listSome } from '../../../system/words.ts';
import type { Finding } from '../../kit/plugin.ts';
import type { NpmContext, Upload } from '../context.ts';
import { planDistTag, taggedReleases } from '../other-releases.ts';
import { hasIdToken } from '../trusted-publishing.ts';
import { refuseIgnoredFlags } from '../upload/with-npm.ts';
import { together } from '../workspace/workspace.ts';

// Where a registry takes it at all, a placeholder version is public before anyone has approved.
const NEW_PACKAGE = 'a new package cannot be held back for approval';

/** Finds what npm or the registry would refuse of access, provenance and staging. */
export async function allowedWaysToPublish(npmContext: NpmContext): Promise<Finding> {
  const { uploads, options } = npmContext;
  const problems = await Promise.all(uploads.map((upload) => accessProblem(npmContext, upload)));
  const unseen = options.stage ? await unseenPackages(uploads) : [];
  for (const upload of unseen) {
    // A package with an earlier release is not new. It is restricted, or still being scanned.
    if ((await taggedReleases(npmContext, upload)).length > 0 || !(await upload.route()).registry.hasCredentials)
      continue;
    const advice = 'Publish its first version without "stage".';
    problems.push(new Problem(`${upload.name} is not on the registry, and ${NEW_PACKAGE}.`, { advice }));
  }
  const found = new Map(problems.flatMap((problem) => (problem ? [[problem.message, problem] as const] : [])));
  if (found.size > 0) throw together([...found.values()]);
  if (unseen.length === 0) return otherRepository(npmContext);
  return { warning: `the registry does not show ${listSome(unseen.map(({ name }) => name))}, and ${NEW_PACKAGE}` };
}

/** The public registry refuses a provenance statement that names another repository than package.json does. */
async function otherRepository({ uploads, options, tools }: NpmContext): Promise<Finding> {
  const repository = process.env.GITHUB_REPOSITORY;
  if (!repository || !hasIdToken()) return undefined;
  const { publicRegistry } = await tools.config();
  const names: string[] = [];
  for (const { name, member, route } of uploads) {
    const { registry, setting } = await route();
    const maySign =
      (options.provenance ?? (setting('provenance') || !registry.hasCredentials)) && registry.url === publicRegistry;
    if (maySign && !JSON.stringify(member.fields.repository ?? '').includes(repository)) names.push(name);
  }
  if (names.length === 0) return undefined;
  return {
    warning: `"repository" of ${listSome(names)} does not name ${repository}, so the registry would refuse its provenance`,
  };
}

async function unseenPackages(uploads: readonly Upload[]): Promise<Upload[]> {
  const packuments = await Promise.all(
    uploads.map(({ route }) => withRetries(async () => (await route()).registry.packument(undefined, 0))),
  );
  return uploads.filter((_upload, index) => !packuments[index]);
}

async function accessProblem(npmContext: NpmContext, upload: Upload): Promise<Problem | undefined> {
  const { options } = npmContext;
  const route = await upload.route();
  const { registry, setting } = route;
  const access = options.access ?? setting('access');
  if (!options.access && access === 'restricted' && !upload.name.startsWith('@')) {
    return new Problem(`${upload.name} has no scope, so it cannot be restricted.`, {
      advice: 'Give it a scope, or set "access" to "public".',
    });
  }
  if (!(options.provenance ?? setting('provenance'))) return undefined;
  const { env } = process;
  if (!(env.GITHUB_ACTIONS && env.ACTIONS_ID_TOKEN_REQUEST_URL) && !(env.GITLAB_CI && env.SIGSTORE_ID_TOKEN)) {
    return new Problem('Provenance is asked for, and npm cannot sign it here.', {
      advice:
        'Release from GitHub Actions with `id-token: write`, or from GitLab CI with a SIGSTORE_ID_TOKEN; or set "provenance" to false.',
    });
  }
  const packument = await withRetries(() => registry.packument(undefined, 0));
  const tag = await planDistTag(npmContext, upload, route, packument);
  await refuseIgnoredFlags(npmContext, upload.member.fields, { tag, access });
  if (access === 'public' || (packument && (await withRetries(() => registry.isPublic())) !== false)) return undefined;
  return new Problem(`${upload.name} is new or restricted, and npm signs provenance for it only with public access.`, {
    advice: 'Set "access" to "public", or "provenance" to false.',
  });
}
