import type { Check } from '../../kit/plugin.ts';
import type { NpmContext } from '../context.ts';
import { manifestChecks } from '../workspace/manifest-checks.ts';
import { loggedIn } from './login.ts';
import { platformPackageChecks } from './platform-packages.ts';
import { packableSources } from './sources.ts';
import { ableTools } from './tools.ts';
import { freeVersions, publishedSiblings } from './versions.ts';
import { allowedWaysToPublish } from './ways-to-publish.ts';

export function npmChecks(npmContext: NpmContext): Check[] {
  const { options, uploads, workspace } = npmContext;
  const forUploads: Omit<Check, 'phase'>[] = [
    { title: `${workspace.client.program} can publish from here`, run: () => ableTools(npmContext) },
    {
      title: 'the dependencies can be published',
      run: async (_context, earlier) => packableSources(npmContext, earlier),
    },
    { title: 'logged in to the registry', scope: 'login', run: () => loggedIn(npmContext) },
    { title: 'the version is free on the registry', scope: 'unreleased', run: () => freeVersions(npmContext) },
    { title: 'the registry takes this kind of upload', run: () => allowedWaysToPublish(npmContext) },
    ...platformPackageChecks(npmContext),
  ];
  if (options.workspaces && options.workspaces !== 'fixed') {
    forUploads.push({ title: 'the siblings that stay behind are published', run: () => publishedSiblings(npmContext) });
  }
  return [
    ...manifestChecks(npmContext.released, options.access),
    ...(uploads.length > 0 ? forUploads : []).map((check): Check => ({ ...check, phase: 'publish' })),
  ];
}
