import { Problem } from '../../../system/problem.ts';
import { withRetries } from '../../../system/retry.ts';
import { listSome } from '../../../system/words.ts';
import type { Finding } from '../../kit/plugin.ts';
import type { NpmContext } from '../context.ts';
import type { Route } from '../route.ts';
import { fetchIdToken, hasIdToken, NPM_WITH_TRUSTED_PUBLISHING, usesTrustedPublishing } from '../trusted-publishing.ts';
import { together } from '../workspace/workspace.ts';

type Routed = { name: string; route: Route };
/** Why trusted publishing does not cover a package, and what to do about that. */
type Untrusted = Routed & { reason?: string; advice?: string };

/** As npm does, trusted publishing is tried first, and a token serves for the packages that it does not cover. */
export async function loggedIn(npmContext: NpmContext): Promise<Finding> {
  const all = await Promise.all(npmContext.uploads.map(async ({ name, route }) => ({ name, route: await route() })));
  const untrusted = await withoutTrustedPublishing(npmContext, all);
  const byRegistry = new Map(untrusted.map((one) => [one.route.registry.url, one]));
  const logins = await Promise.all(
    [...byRegistry].map(async ([url, one]) => ({
      ...one,
      url,
      login: await withRetries(() => one.route.registry.login()),
    })),
  );
  const problems = logins.flatMap(({ url, route, reason, advice = '', login: { state } }) => {
    if (state === 'user' || state === 'unknown') return [];
    const names = listSome(untrusted.flatMap((one) => (one.route.registry.url === url ? one.name : [])));
    const cause = state === 'refused' ? ': it refused the token' : '';
    const trust = reason ? ` Trusted publishing cannot work for ${names}: ${reason}.` : '';
    return new Problem(`You are not logged in to ${url}${cause}.${trust}`, {
      advice: advice || loginAdvice(npmContext, route),
    });
  });
  if (problems.length > 0) throw together(problems);
  const silent = logins.find(({ login }) => login.state === 'unknown');
  if (silent) return { warning: `${silent.url} does not say whose the token is, so only the upload will tell` };
  const users = logins.map(({ url, login }) => `${login.state === 'user' ? login.name : ''} at ${url}`);
  return [...(untrusted.length < all.length ? ['by trusted publishing'] : []), ...users].join(', ');
}

export function loginAdvice({ workspace: { client } }: NpmContext, { registry }: Route): string {
  if (client.id === 'yarn') return 'Log in with `yarn npm login --publish`.';
  return `Log in with \`${client.id === 'pnpm' ? 'pnpm' : 'npm'} login --registry ${registry.url}\`.`;
}

async function withoutTrustedPublishing({ tools }: NpmContext, all: Routed[]): Promise<Untrusted[]> {
  if (!hasIdToken()) return all;
  if (!(await usesTrustedPublishing(tools))) {
    const reason = `it needs npm ${NPM_WITH_TRUSTED_PUBLISHING} or later, and this is ${(await tools.npmVersion()) ?? 'missing'}`;
    return all.map((one) => ({
      ...one,
      reason,
      advice: 'Run `npm install --global npm@11` first, or give npm a token.',
    }));
  }
  const advice =
    "Add this workflow as a trusted publisher in the package's settings on the registry, or give npm a token. A new package needs a token for its first version.";
  const reasons = await Promise.all(
    all.map(({ route: { registry } }) =>
      withRetries(async () => {
        const idToken = await fetchIdToken(registry.url);
        if (!idToken) return 'the job was given no ID token';
        const refusal = await registry.refusalOfIdToken(idToken);
        return refusal && `the registry answered ${refusal}`;
      }).catch((error: unknown) => {
        // npm goes on with a token after any such failure.
        if (!registry.hasCredentials || !(error instanceof Problem)) throw error;
        return error.message;
      }),
    ),
  );
  return all.flatMap((one, index) => (reasons[index] ? { ...one, reason: reasons[index], advice } : []));
}
