import { Problem } from '../../system/problem.ts';
import type { Choice, Choosing } from './choice.ts';
import { checkPreid, noVersionGiven, readWish } from './request.ts';
import { chooseForProject } from './single.ts';

/** Works out what is released, with which versions and tags, and why. */
export async function chooseTargets(choosing: Choosing): Promise<Choice> {
  const { request, packages } = choosing;
  checkPreid(request.preid);
  if (request.version === undefined && !choosing.ask) throw noVersionGiven();
  const wish = request.version === undefined ? undefined : await readWish(request.version, request.preid);
  if (packages) return (await import('./independent.ts')).chooseForPackages(choosing, packages, wish);
  if (request.packages.length > 0) {
    throw new Problem('--package is for a workspace whose packages have versions of their own.', {
      advice: 'Leave it out, or set "workspaces": "independent" on the npm entry.',
    });
  }
  return chooseForProject(choosing, wish);
}
