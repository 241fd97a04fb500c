import { Problem } from '../../../system/problem.ts';
import type { Project } from '../../kit/plugin.ts';
import type { RemoteForge } from '../../kit/pull-request.ts';
import { Api } from '../api.ts';
import type { Forge } from '../forge.ts';
import { findLocation, isRemoteOn, remoteAddress } from '../location.ts';
import type { ForgeOptions } from '../options.ts';
import { findToken, tokenVariable } from '../token.ts';
import { pullRequestsOf } from './requests.ts';

export async function findRemoteForge(
  forge: Forge,
  options: ForgeOptions | undefined,
  project: Project,
): Promise<RemoteForge | undefined> {
  const address = await remoteAddress(project);
  if (options ? address?.kind && address.kind !== forge.kind : !isRemoteOn(forge, address, project)) return undefined;
  const location = findLocation(forge, options ?? { draft: false }, address);
  // An entry may name a mirror, which does not get the branch.
  if (address?.kind && options?.repository && !location.isRemote) return undefined;
  const { requestApi } = forge;
  const page = address?.webUrl ?? `https://${location.hostname}/${location.repository}`;
  return {
    requestName: requestApi.name,
    newRequestUrl: (branches) => page + requestApi.newRequestPath(branches),
    async pullRequests(branches, context) {
      const token = await findToken(forge, location, project.directory);
      if (token.source === requestApi.readOnlyTokenSource) {
        throw new Problem(`${token.source} may not make a ${requestApi.name}.`, {
          advice: `Set ${tokenVariable(forge, location)} to a token with ${requestApi.tokenNeeds}.`,
        });
      }
      return pullRequestsOf(new Api(forge, location, token, context), requestApi, branches);
    },
    ciWorkflow: (job) => forge.ciWorkflow(job, location),
  };
}
