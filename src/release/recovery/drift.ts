import type { Progress } from '../../engine/progress.ts';
import { findTags, shortCommit } from '../../git/refs.ts';
import type { Repository } from '../../git/repository.ts';
import { releaseCommit } from '../../plugins/kit/facts.ts';
import { Problem } from '../../system/problem.ts';
import { mask } from '../../system/secrets.ts';
import { listSome } from '../../system/words.ts';
import { tagsOf } from '../../versioning/target.ts';
import type { Plan } from '../plan/plan.ts';
import { branchOf, type LoadedProject } from '../project/loaded-project.ts';
import { filesDifferingFrom } from '../run/tree-guard.ts';

export const REMOTE_URL = 'remote-url';

interface Drift {
  what: string;
  was: string;
  is: string;
  /** How to put it back. */
  remedy: string;
}

/** Refuses to go on where the repository is not as the journal left it. `sameRemote`: the remote holds this journal. */
export async function refuseDrift(
  loaded: LoadedProject,
  plan: Plan,
  progress: Progress,
  { sameRemote }: { sameRemote: boolean },
): Promise<void> {
  const { repository } = loaded.project;
  if (!repository || !loaded.config.git) return;
  const commit = releaseCommit(progress);
  const found = await Promise.all([
    branchDrift(repository, plan, commit),
    commit ? treeDrift(loaded, repository, commit) : [],
    commit ? tagDrift(loaded, repository, plan, progress, commit) : [],
    sameRemote ? [] : remoteDrift(loaded, progress),
  ]);
  const drifts = found.flat();
  if (drifts.length === 0) return;
  const width = Math.max(...drifts.map(({ what }) => what.length));
  const facts = drifts.map(({ what, was, is }) => `  ${what.padEnd(width)}  was ${was}, is ${is}`);
  throw new Problem(
    [`The repository has changed since the release of ${plan.release.version} stopped.`, '', ...facts].join('\n'),
    {
      advice: [
        'Put it back, and run `foundry resume`:',
        ...drifts.map(({ remedy }) => `  ${remedy}`),
        'Or go on as things are now with `foundry resume --force`, or give up with `foundry abort`.',
      ].join('\n'),
    },
  );
}

function branchDrift(repository: Repository, { release }: Plan, commit: string | undefined): Drift[] {
  const branch = branchOf(repository);
  // Once the release commit exists, it is that commit that counts, and it may be checked out alone.
  if (!release.branch || branch === release.branch || (commit && !repository.branch)) return [];
  return [
    { what: 'branch', was: release.branch, is: branch ?? 'none (detached)', remedy: `git switch ${release.branch}` },
  ];
}

async function treeDrift(loaded: LoadedProject, { git, head }: Repository, commit: string): Promise<Drift[]> {
  const moved: Drift = {
    what: 'HEAD',
    was: shortCommit(commit),
    is: shortCommit(head ?? 'none'),
    remedy: `git switch --detach ${shortCommit(commit)}`,
  };
  if (!head || !(await git.commitOf(commit))) return [moved];
  const [sinceRelease, sinceHead] = await Promise.all([
    filesDifferingFrom(commit, loaded),
    head === commit ? undefined : filesDifferingFrom(head, loaded),
  ]);
  const onlyConfigMended =
    sinceRelease.config && sinceRelease.files.length === 0 && (await git.isAncestor(commit, head));
  const edited = loaded.config.git?.commit ? (sinceHead ?? sinceRelease).files : [];
  return [
    ...(head === commit || onlyConfigMended ? [] : [moved]),
    ...(edited.length > 0
      ? [{ what: 'tracked files', was: 'clean', is: `edited: ${listSome(edited)}`, remedy: 'git stash' }]
      : []),
  ];
}

async function tagDrift(
  loaded: LoadedProject,
  { git }: Repository,
  plan: Plan,
  progress: Progress,
  commit: string,
): Promise<Drift[]> {
  const tags = tagsOf(plan.release.targets);
  const { remote } = loaded.project;
  const pushed = plan.steps.some(({ mark, confirmedAtEnd }) => confirmedAtEnd && progress.of(mark).state === 'done');
  const [here, there] = await Promise.all([findTags(git, tags), pushed ? remote?.refsAtStart() : undefined]);
  const drift = (what: string, at: string | undefined, remedy: string): Drift[] =>
    at === commit
      ? []
      : [{ what, was: `on ${shortCommit(commit)}`, is: at ? `on ${shortCommit(at)}` : 'gone', remedy }];
  return tags.flatMap((tag) => [
    // A tag that is missing here is simply made again.
    ...drift(`tag ${tag}`, here.get(tag) ?? commit, `git tag -d ${tag}`),
    ...(there
      ? drift(
          `tag ${tag} on ${remote?.name}`,
          there.get(`refs/tags/${tag}`),
          `git push ${remote?.name} ${tag}  (once you know who changed it, and why)`,
        )
      : []),
  ]);
}

function remoteDrift({ project: { remote } }: LoadedProject, progress: Progress): Drift[] {
  const was = progress.recall<string>(REMOTE_URL);
  const is = remote ? mask(remote.url) : 'gone';
  // Putting a token into the URL is a usual way to fix a refused push.
  const place = (url: string): string => url.replace(/\/\/[^/]*@/, '//');
  if (was === undefined || place(was) === place(is)) return [];
  return [
    {
      what: 'remote',
      was,
      is,
      remedy: remote ? `git remote set-url ${remote.name} ${was}` : `git remote add origin ${was}`,
    },
  ];
}
