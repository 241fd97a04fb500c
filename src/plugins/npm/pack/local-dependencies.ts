import { posix } from 'node:path';
import { Problem } from '../../../system/problem.ts';
import type { Client } from '../workspace/clients.ts';
import { type Dependency, dependenciesOf, RUNTIME_FIELDS } from '../workspace/package.ts';

export const WORKSPACE_PROTOCOL = /^(workspace|catalog):/;
const LOCAL_PROTOCOL = /^(workspace|catalog|link|portal|patch|exec|git\+file):/;
const PATH = /^(file:|\.\.?([\\/]|$)|[\\/]|~[\\/]|[a-z]:[\\/])/i;

/** The dependencies that whoever installs a package with these files could not get. */
export function localDependencies(
  manifest: Record<string, unknown>,
  paths: readonly string[],
  allowed: boolean | readonly string[] = [],
): Dependency[] {
  const holds = (folder: string): boolean => paths.some((path) => `${path}/`.startsWith(`${folder}/`));
  const isInside = (spec: string): boolean => holds(posix.join(spec.replace(/^file:/, ''), '.').replace(/\/$/, ''));
  return dependenciesOf(manifest).filter(({ field, key, spec }) => {
    if (!RUNTIME_FIELDS.includes(field) || allowed === true || (allowed || []).includes(key)) return false;
    if (LOCAL_PROTOCOL.test(spec)) return true;
    return PATH.test(spec) && !isInside(spec) && !holds(`node_modules/${key}`);
  });
}

/** `holder` is what has them: a file, or a tarball. */
export function localDependencyProblem(holder: string, local: readonly Dependency[], client: Client): Problem {
  const listed = local.map(({ key, spec }) => `"${key}": "${spec}"`).join(', ');
  const orResolve =
    local.some(({ spec }) => WORKSPACE_PROTOCOL.test(spec)) && !client.resolvesProtocols
      ? ', or name pnpm, Yarn 2 or later, or Bun as "packageManager"'
      : '';
  return new Problem(`${holder} has ${listed}, which works only inside this checkout`, {
    advice: `Write a range of published versions${orResolve}. To publish it as it is, set "allowLocalDependencies": ${JSON.stringify([...new Set(local.map(({ key }) => key))])}.`,
  });
}
