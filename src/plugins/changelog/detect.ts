import { join, posix } from 'node:path';
import { AFTER_SCRIPTS } from '../kit/detection.ts';
import {
  describeTags,
  filesIn,
  isNamedLikeChangelog,
  readProjectFile,
  readReleasedFile,
} from '../kit/detection-files.ts';
import type { DetectedOptions, Detection, Findings, Package, PastTag, Project } from '../kit/plugin.ts';
import { hasKeptUp, isWaitingForNotes, versionsIn } from './detect/kept.ts';
import { findChangelog } from './file.ts';

const FOLDERS = ['.', 'docs', 'doc'];
const MOST_PACKAGES_READ = 12;

export const changelogDetection: Detection = {
  async learn(project, findings) {
    const { history, workspace, scripts } = findings;
    const declared = declaredByTool(project.directory, findings);
    if (declared) return declared === 'none' ? undefined : declared;
    const root = await findAtRoot(project, findings);
    const inPackages = await keepsPackageChangelogs(project, findings);
    if (root === undefined && !inPackages) return undefined;
    const tags = history.flatMap((release) => release.tags.slice(0, 1).map(({ name }) => name));
    const isRootOfOwn =
      workspace?.mode === 'independent' &&
      history.some((release) => release.tags.some((tag) => isOfRoot(tag, findings)));
    const atRoot = root !== undefined && !(workspace?.mode === 'independent' && (inPackages || isRootOfOwn));
    const where = [root ?? [], inPackages ? "the packages' changelogs" : []].flat().join(' and ');
    return {
      // A section that a script has written for the version is then taken as it is.
      [AFTER_SCRIPTS]: scripts.some(({ key, text }) => key === 'updateFiles' && /changelog|cliff/i.test(text)),
      '//': tags.length > 0 ? `${where}: kept up to ${describeTags(tags.slice(0, 1))}` : undefined,
      ...(root !== undefined && !inPackages && root !== findChangelog(project.directory) && { file: root }),
      ...(workspace && (inPackages || workspace.mode === 'independent') && { packages: atRoot ? inPackages : 'only' }),
    };
  },
};

/** Tools that collect notes in files say themselves whether there is a changelog. */
function declaredByTool(directory: string, { workspace }: Findings): DetectedOptions | 'none' | undefined {
  const textOf = (path: string): string => readProjectFile(directory, path)?.text ?? '';
  if (['towncrier.toml', 'pyproject.toml'].some((path) => /^\[tool\.towncrier\]/m.test(textOf(path)))) {
    return { '//': 'towncrier is configured' };
  }
  const changesets = textOf('.changeset/config.json');
  if (changesets === '') return undefined;
  if (/"changelog"\s*:\s*false/.test(changesets)) return 'none';
  const isOneVersion = workspace && workspace.mode !== 'independent';
  return { '//': 'as .changeset/config.json asks', ...(isOneVersion && { packages: 'only' }) };
}

async function findAtRoot(project: Project, findings: Findings): Promise<string | undefined> {
  const { history, workspace } = findings;
  const isInPackage = (path: string): boolean =>
    Boolean(workspace?.packages.some(({ directory }) => path.startsWith(`${directory}/`)));
  const changed = history
    .flatMap(({ changedFiles }) => changedFiles)
    .filter((path) => !isInPackage(path) || FOLDERS.includes(posix.dirname(path)));
  const usual = [
    findChangelog(project.directory) ?? [],
    ...FOLDERS.map((folder) => filesIn(project.directory, folder)),
  ].flat();
  const tags = history.flatMap((release) => release.tags);
  const own = tags.filter((tag) => isOfRoot(tag, findings));
  // With no release yet, `RELEASE.md` is more likely a guide to releasing.
  const candidates = [...changed, ...usual].filter(
    (path) => isNamedLikeChangelog(path) && (changed.includes(path) || !/releases?\.\w+$/i.test(path)),
  );
  for (const path of new Set(candidates)) {
    if (await isKept(project, findings, path, own.length > 0 ? own : tags)) return path;
  }
  return undefined;
}

async function keepsPackageChangelogs(project: Project, findings: Findings): Promise<boolean> {
  const { history, workspace } = findings;
  const answers: boolean[] = [];
  const tagsOf = ({ name, version = '' }: Package): Pick<PastTag, 'version'>[] => {
    const own = history.flatMap(({ tags }) => tags.filter((tag) => tag.package === name));
    return own.length > 0 ? own : history.length > 0 ? [{ version }] : [];
  };
  for (const member of workspace?.packages ?? []) {
    const name =
      member.directory === '.' || member.isPrivate
        ? undefined
        : findChangelog(join(project.directory, member.directory));
    if (name && answers.length < MOST_PACKAGES_READ)
      answers.push(await isKept(project, findings, posix.join(member.directory, name), tagsOf(member)));
  }
  return answers.length > 0 && answers.filter(Boolean).length * 3 >= answers.length;
}

async function isKept(
  project: Project,
  { history: [last] }: Findings,
  path: string,
  tags: readonly Pick<PastTag, 'version'>[],
): Promise<boolean> {
  const text = readProjectFile(project.directory, path, Number.POSITIVE_INFINITY)?.text;
  if (text === undefined || !last) return text !== undefined;
  const listed = versionsIn(text);
  if (
    listed.length > 0
      ? hasKeptUp(
          listed,
          tags.map(({ version }) => version),
        )
      : isWaitingForNotes(text)
  )
    return true;
  return (await readReleasedFile(project, last, path)) === undefined;
}

function isOfRoot(tag: PastTag, { workspace }: Findings): boolean {
  return (
    tag.package === undefined ||
    Boolean(workspace?.packages.some(({ name, directory }) => name === tag.package && directory === '.'))
  );
}
