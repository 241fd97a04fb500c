import { Problem } from '../../../system/problem.ts';
import type { Choice, VersionInput } from './input.ts';
import { checkPreid, noVersionGiven, readVersionRequest } from './request.ts';
import { chooseForProject } from './single.ts';

/** Works out what is released, with which versions and tags, and why. */
export async function chooseTargets(input: VersionInput): Promise<Choice> {
  const { request, packages } = input;
  checkPreid(request.preid);
  if (request.version === undefined && !input.ask) throw noVersionGiven();
  const wish = request.version === undefined ? undefined : await readVersionRequest(request.version, request.preid);
  if (packages) return (await import('./independent.ts')).chooseForPackages(input, packages, wish);
  if (request.packages.length > 0) {
    throw new Problem('--package is for a workspace whose packages have versions of their own.', {
      advice: 'Leave it out, or set "workspaces": "independent" on the npm entry.',
    });
  }
  return chooseForProject(input, wish);
}
