import { branchOf } from '../../git/branch.ts';
import { gitLine } from '../../git/command-line.ts';
import { findTags, shortCommit } from '../../git/refs.ts';
import { readWorkingTree } from '../../git/status.ts';
import { releaseCommit } from '../../plugins/kit/facts.ts';
import { Problem } from '../../system/problem.ts';
import { mask } from '../../system/secrets.ts';
import { listSome } from '../../system/words.ts';
import { tagsOf } from '../../versioning/target.ts';
import { isOnRemote } from '../journal/find.ts';
import { REMOTE_URL } from '../journal/recovery-facts.ts';
import type { ReleaseRun } from '../run/release-run.ts';
import type { SourceChanges } from './source-changes.ts';

/** One way in which the repository is not as the journal left it. */
export interface Drift {
  what: string;
  was: string;
  is: string;
  /** The command that puts it back. */
  remedy: string;
}

export function driftProblem({ plan }: ReleaseRun, drifts: readonly Drift[], otherwise: readonly string[]): Problem {
  const width = Math.max(...drifts.map(({ what }) => what.length));
  const facts = drifts.map(({ what, was, is }) => `  ${what.padEnd(width)}  was ${was}, is ${is}`);
  const heading = `The repository has changed since the release of ${plan.release.version} stopped.`;
  const remedies = drifts.map(({ remedy }) => `  ${remedy}`);
  return new Problem([heading, '', ...facts].join('\n'), {
    advice: ['Put it back, and run `foundry resume`:', ...remedies, ...otherwise].join('\n'),
  });
}

export function isOnReleaseBranch({ session: { project }, plan }: ReleaseRun): boolean {
  return branchOf(project.repository) === plan.release.branch;
}

export function branchDrift(run: ReleaseRun): Drift[] {
  const { branch } = run.plan.release;
  if (!branch || isOnReleaseBranch(run)) return [];
  const is = branchOf(run.session.project.repository) ?? 'none (detached)';
  return [{ what: 'branch', was: branch, is, remedy: gitLine('switch', branch) }];
}

export async function sourceDrift(
  { session }: ReleaseRun,
  { expectedHead, movedTo, files }: SourceChanges,
): Promise<Drift[]> {
  const { repository } = session.project;
  const edited =
    repository && files.length > 0 ? (await readWorkingTree(repository.git, { untracked: false })).edited : [];
  const was = shortCommit(expectedHead);
  return [
    ...(edited.length > 0 || !movedTo
      ? [
          {
            what: 'tracked files',
            was: 'clean',
            is: `edited: ${listSome(movedTo ? edited : files)}`,
            remedy: 'git stash',
          },
        ]
      : []),
    ...(movedTo ? [{ what: 'HEAD', was, is: shortCommit(movedTo), remedy: gitLine('switch', '--detach', was) }] : []),
  ];
}

export async function tagDrift({ session, plan, progress }: ReleaseRun): Promise<Drift[]> {
  const { repository, remote } = session.project;
  const commit = releaseCommit(progress);
  if (!repository || !commit) return [];
  const tags = tagsOf(plan.release.targets);
  const pushed = plan.steps.some(({ mark, confirmedAtEnd }) => confirmedAtEnd && progress.of(mark).state === 'done');
  const [here, there] = await Promise.all([findTags(repository.git, tags), pushed ? remote?.refsAtStart() : undefined]);
  const drift = (what: string, at: string | undefined, remedy: string): Drift[] =>
    at === commit
      ? []
      : [{ what, was: `on ${shortCommit(commit)}`, is: at ? `on ${shortCommit(at)}` : 'gone', remedy }];
  return tags.flatMap((tag) => [
    // A tag that is missing here is simply made again.
    ...drift(`tag ${tag}`, here.get(tag) ?? commit, gitLine('tag', '-d', tag)),
    ...(there && remote
      ? drift(
          `tag ${tag} on ${remote.name}`,
          there.get(`refs/tags/${tag}`),
          `${gitLine('push', remote.name, tag)}  # once you know who changed it, and why`,
        )
      : []),
  ]);
}

export function remoteDrift({
  session: {
    project: { remote },
    journals,
  },
  progress,
}: ReleaseRun): Drift[] {
  const was = progress.recall<string>(REMOTE_URL);
  const is = remote ? mask(remote.url) : 'gone';
  // Putting a token into the URL is a usual way to fix a refused push.
  const place = (url: string): string => url.replace(/\/\/[^/]*@/, '//');
  if (was === undefined || place(was) === place(is) || isOnRemote(journals)) return [];
  return [
    {
      what: 'remote',
      was,
      is,
      remedy: gitLine('remote', ...(remote ? ['set-url', remote.name] : ['add', 'origin']), was),
    },
  ];
}
