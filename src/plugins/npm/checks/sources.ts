import { pathFrom } from '../../../system/paths.ts';
import type { EarlierStep, Finding } from '../../kit/plugin.ts';
import type { NpmContext } from '../context.ts';
import { LIFECYCLES, rootWithScripts, scriptsOf } from '../pack/lifecycle.ts';
import { localDependencies, localDependencyProblem, WORKSPACE_PROTOCOL } from '../pack/local-dependencies.ts';
import { together } from '../workspace/workspace.ts';

/** Finds early what is sure to be wrong in a tarball. Where a script or a step may still rewrite it, packing tells. */
export function packableSources(npmContext: NpmContext, earlier: readonly EarlierStep[] = []): Finding {
  const { options, uploads, workspace, plan } = npmContext;
  const { client } = workspace;
  const { beforePacking, whilePacking } = LIFECYCLES[client.id];
  const mayChange = rootWithScripts(npmContext) || earlier.some(({ kind }) => kind === 'user');
  const isSure = !client.resolvesProtocols && !mayChange;
  const problems = (isSure ? uploads : []).flatMap(({ member, folder }) => {
    if (folder !== member.directory || scriptsOf(member, [...beforePacking, ...whilePacking]).length > 0) return [];
    const local = localDependencies(member.fields, [], options.allowLocalDependencies).filter(({ spec }) =>
      WORKSPACE_PROTOCOL.test(spec),
    );
    return local.length > 0 ? localDependencyProblem(pathFrom(plan.project.directory, member.file), local, client) : [];
  });
  if (problems.length > 0) throw together(problems);
  return undefined;
}
