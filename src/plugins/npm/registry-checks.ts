import { Problem } from '../../system/problem.ts';
import { withRetries } from '../../system/retry.ts';
import { listSome } from '../../system/words.ts';
import type { Finding } from '../kit/plugin.ts';
import type { NpmContext, Upload } from './context.ts';
import { findRoute, type Route } from './route.ts';
import { linksOf, reaches } from './workspace/links.ts';
import { together } from './workspace/workspace.ts';

export async function loggedIn(npmContext: NpmContext): Promise<Finding> {
  const { env } = process;
  const routes = await Promise.all(npmContext.levels.flat().map(({ route }) => route()));
  const byRegistry = new Map(routes.map((route) => [route.registry.url, route]));
  const mayBeTrusted =
    (env.GITHUB_ACTIONS && env.ACTIONS_ID_TOKEN_REQUEST_URL) || ((env.GITLAB_CI || env.CIRCLECI) && env.NPM_ID_TOKEN);
  if (mayBeTrusted) return 'not checked: with trusted publishing there is no identity until the upload';
  const logins = await Promise.all(
    [...byRegistry].map(async ([url, route]) => ({
      url,
      route,
      login: await withRetries(() => route.registry.login()),
    })),
  );
  const problems = logins.flatMap(({ url, route, login: { state } }) => {
    if (state === 'user' || state === 'unknown') return [];
    const cause = state === 'refused' ? ': it refused the token' : '';
    return new Problem(`You are not logged in to ${url}${cause}.`, { advice: loginAdvice(npmContext, route) });
  });
  if (problems.length > 0) throw together(problems);
  const silent = logins.find(({ login }) => login.state === 'unknown');
  if (silent) return { warning: `${silent.url} does not say whose the token is, so only the upload will tell` };
  return logins.map(({ url, login }) => `${login.state === 'user' ? login.name : ''} at ${url}`).join(', ');
}

export async function freeVersions({ levels, options }: NpmContext): Promise<Finding> {
  const answers = await Promise.all(
    levels.flat().map(async (upload) => {
      const route = await upload.route();
      return { ...upload, ...route, packument: await withRetries(() => route.registry.packument()) };
    }),
  );
  const problems = answers.flatMap(({ id, version, registry, packument }) => {
    const advice = 'Choose another version.';
    if (packument?.versions[version]) return new Problem(`${id} is already published on ${registry.url}.`, { advice });
    if (!packument?.time?.[version]) return [];
    return new Problem(`${id} was published on ${registry.url} once, and a version cannot be used again.`, { advice });
  });
  if (problems.length > 0) throw together(problems);
  const restricted = answers.filter(
    ({ name, packument, setting }) => name.startsWith('@') && !packument && !(options.access ?? setting('access')),
  );
  if (restricted.length === 0) return listSome(answers.map(({ id }) => id));
  const names = listSome(restricted.map(({ name }) => name));
  return { warning: `${names}: a new scoped package is restricted, unless "access" is set to "public"` };
}

export async function publishedSiblings({
  workspace,
  levels,
  released: { bumpOf },
  config,
}: NpmContext): Promise<Finding> {
  const links = levels
    .flat()
    .flatMap(({ member }) => linksOf(member, workspace))
    .filter(
      (link) =>
        link.isRuntime && !link.sibling.isPrivate && !bumpOf(link.sibling) && reaches(link, link.sibling.version),
    );
  const lacking = await Promise.all(
    [...new Map(links.map(({ name, sibling }) => [name, sibling]))].map(async ([name, sibling]) => {
      const { registry } = await findRoute(name, sibling, workspace, await config());
      const packument = await withRetries(() => registry.packument());
      return sibling.version && !packument?.versions[sibling.version] ? `${name}@${sibling.version}` : [];
    }),
  );
  if (lacking.flat().length === 0) return undefined;
  return { warning: `this release needs ${listSome(lacking.flat())}, which is neither in it nor on the registry` };
}

/** `npm run release --dry-run` sets it, and npm would then report an upload that it never made. */
export async function refuseDryRunSetting(uploads: readonly Upload[]): Promise<void> {
  const routes = await Promise.all(uploads.map(({ route }) => route()));
  if (!routes.some(({ setting }) => setting('dry-run'))) return;
  throw new Problem("npm's own dry-run setting is on, so npm would upload nothing.", {
    advice: 'Turn it off. For a dry run of the release, give --dry-run to foundry: `npm run <script> -- --dry-run`.',
  });
}

export function loginAdvice({ workspace: { client } }: NpmContext, { registry }: Route): string {
  return `Log in with \`${client.login}${client.id === 'yarn' ? '' : ` --registry ${registry.url}`}\`.`;
}
