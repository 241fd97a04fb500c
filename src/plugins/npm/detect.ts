import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isPlaceholder } from '../../versioning/package-kinds.ts';
import { compareVersions } from '../../versioning/version.ts';
import type { Detection, ReleaseHistory } from '../kit/plugin.ts';
import { membersOf } from './detect/members.ts';
import { isSetUpForRegistry, whyNotForRegistry } from './detect/not-a-library.ts';
import { findNpmScripts } from './detect/scripts.ts';
import type { NpmOptions } from './options.ts';
import { detectNpmWorkspace } from './workspace/detect-mode.ts';
import type { Package } from './workspace/package.ts';

const OTHER_MANIFESTS = [
  'pyproject.toml',
  'setup.py',
  'Cargo.toml',
  'go.mod',
  'pom.xml',
  'mix.exs',
  'composer.json',
  'Gemfile',
];

export const npmDetection: Detection<NpmOptions> = {
  alsoEdits: ['package-lock.json', 'npm-shrinkwrap.json', 'pnpm-lock.yaml', 'yarn.lock', 'bun.lock', 'lerna.json'],
  scripts: findNpmScripts,
  async isMeantForRegistry({ workspaces }, project, history) {
    const members = await membersOf(project, workspaces !== undefined);
    return members.some((member) => !member.isPrivate && isSetUpForRegistry(member, history));
  },
  async detect(project, history = []) {
    const { directory } = project;
    const workspace = await detectNpmWorkspace(project);
    if (!workspace && !existsSync(join(directory, 'package.json'))) return undefined;
    const members = await membersOf(project, workspace !== undefined);
    if (!workspace && members.every((member) => isOnlyForTools(member, history))) return undefined;
    const reasons = members.filter(({ isPrivate }) => !isPrivate).map(whyNotForRegistry);
    return {
      ...(workspace && { '//workspaces': workspace.evidence, workspaces: workspace.mode }),
      ...(reasons.length > 0 && reasons.every(Boolean) && { '//publish': reasons[0], publish: false }),
    };
  },
};

/** A package.json that lists a project's tools, and whose version, if it has one, is not the project's. */
function isOnlyForTools({ directory, name, version, isPrivate }: Package, history: ReleaseHistory): boolean {
  const recent = history.slice(0, 3);
  const released = recent.flatMap(({ tags }) => tags);
  const hasOtherManifest = OTHER_MANIFESTS.some((file) => existsSync(join(directory, file)));
  if (version === undefined) return ((isPrivate || name === undefined) && released.length > 0) || hasOtherManifest;
  const isLeftBehind = released.length > 0 && released.every((tag) => compareVersions(version, tag.version) < 0);
  if (isPrivate || name === undefined) return isLeftBehind;
  // `npm init` leaves out "private". A placeholder may be filled in when the package is published.
  const isVersionElsewhere = hasOtherManifest && recent.some(({ changedLines }) => changedLines.length > 0);
  return isLeftBehind && isVersionElsewhere && !isPlaceholder(version);
}
