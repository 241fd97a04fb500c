import { branchNamedByCi } from '../../git/ci-branch.ts';
import { gitLine } from '../../git/command-line.ts';
import { refuseLockFiles } from '../../git/lock-files.ts';
import { findOperation } from '../../git/operation.ts';
import { findTags, shortCommit } from '../../git/refs.ts';
import { remoteNames } from '../../git/remote.ts';
import { parseRemoteUrl } from '../../git/remote-url.ts';
import { readWorkingTree } from '../../git/status.ts';
import { quoteWord } from '../../system/command.ts';
import { withSuggestion } from '../../system/nearest.ts';
import { Problem } from '../../system/problem.ts';
import { count, listSome } from '../../system/words.ts';
import type { Check, Finding } from '../kit/plugin.ts';
import type { GitContext } from './context.ts';

const MOST_TAGS_WITH_GITHUB_EVENTS = 3;
const PLAINLY_VALID_TAG = /^[\w@]+([.+/@-]\w+)*$/;

export function gitChecks(gitContext: GitContext): Check[] {
  const checks: (Check | false)[] = [
    { title: 'no edited tracked files', scope: 'first-start', run: () => cleanTree(gitContext) },
    { title: 'no merge or rebase under way', scope: 'every-run', run: () => noOperationInProgress(gitContext) },
    { title: 'on a branch that may release', phase: 'commit', run: () => allowedBranch(gitContext) },
    { title: 'git knows who you are', phase: 'commit', run: () => identity(gitContext) },
    gitContext.options.push && {
      title: 'not behind the remote',
      anyVersion: true,
      phase: 'publish',
      scope: 'unreleased',
      run: () => notBehind(gitContext),
    },
    gitContext.tags.length > 0 && {
      title: 'the tag is valid and free',
      phase: 'commit',
      scope: 'unreleased',
      run: () => freeTags(gitContext),
    },
    gitContext.tags.length > MOST_TAGS_WITH_GITHUB_EVENTS &&
      parseRemoteUrl(gitContext.remote?.url ?? '')?.kind === 'github' && {
        title: "GitHub's tag events",
        phase: 'publish',
        run: async () => ({
          warning: `GitHub fires no event for a push of ${gitContext.tags.length} tags (its limit is ${MOST_TAGS_WITH_GITHUB_EVENTS}), so workflows that start on a tag will not run`,
        }),
      },
  ];
  return checks.filter((check) => check !== false);
}

async function cleanTree({ repository, options }: GitContext): Promise<Finding> {
  const { edited } = await readWorkingTree(repository.git, { untracked: false });
  if (edited.length === 0) return undefined;
  if (options.allowDirty) return { warning: `these edits go into the release commit: ${listSome(edited)}` };
  const [have, them] = edited.length === 1 ? ['has', 'it'] : ['have', 'them'];
  throw new Problem(`${count(edited.length, 'tracked file')} ${have} uncommitted changes: ${listSome(edited)}`, {
    advice: `Commit or stash ${them}, or set "allowDirty": true.`,
  });
}

async function noOperationInProgress(gitContext: GitContext): Promise<Finding> {
  const operation = await findOperation(gitContext.repository);
  if (operation) {
    throw new Problem(`A ${operation === 'am' ? 'git am' : operation} is under way.`, {
      advice: `Finish it, or run \`git ${operation} --abort\`.`,
    });
  }
  await refuseLockFiles(gitContext);
  return undefined;
}

async function allowedBranch({ release: { branch }, options }: GitContext): Promise<Finding> {
  const allowed = [options.branch ?? []].flat();
  const named = allowed.find((name) => !name.includes('*'));
  const switchTo = `\`git switch ${named ? quoteWord(named) : '<branch>'}\``;
  if (branch === undefined) {
    if (!options.commit && allowed.length === 0) return 'detached';
    const jobBranch = branchNamedByCi();
    const notOfJob = jobBranch ? ` This CI job is for ${jobBranch}, but another commit is checked out.` : '';
    throw new Problem(`HEAD is detached, so the release commit would be on no branch.${notOfJob}`, {
      advice: `Run ${switchTo}.`,
    });
  }
  const matches = (pattern: string): boolean =>
    new RegExp(`^${pattern.replace(/[^\w*]/g, '\\$&').replaceAll('*', '.*')}$`).test(branch);
  if (allowed.length === 0 || allowed.some(matches)) return branch;
  throw new Problem(`This is branch ${branch}, and releases are made from ${allowed.join(' or ')}.`, {
    advice: `Run ${switchTo}, or change "branch" in the config.`,
  });
}

async function identity({ repository: { git, config } }: GitContext): Promise<Finding> {
  if (config.get('user.name') && config.get('user.email')) return undefined;
  const answers = await Promise.all(['GIT_AUTHOR_IDENT', 'GIT_COMMITTER_IDENT'].map((name) => git.run(['var', name])));
  if (answers.every(({ exitCode }) => exitCode === 0)) return undefined;
  throw new Problem('git has no identity to commit with.', {
    advice: 'Set one with `git config user.name <name>` and `git config user.email <address>`.',
  });
}

async function notBehind({ repository, remote, remoteBranch, options }: GitContext): Promise<Finding> {
  if (!remote) {
    const names = remoteNames(repository);
    if (names.length === 0 && !options.remote) return { warning: 'there is no remote, so nothing will be pushed' };
    const message = options.remote
      ? withSuggestion(`There is no remote "${options.remote}".`, options.remote, names)
      : `The branch follows none of the remotes ${names.join(', ')}.`;
    throw new Problem(message, {
      advice: 'Name an existing one as "remote" in the config, or add it with `git remote add`.',
    });
  }
  const tip = (await remote.refsAtStart()).get(`refs/heads/${remoteBranch}`);
  const place = `${remote.name}/${remoteBranch}`;
  if (tip === undefined) return remoteBranch && `${place} will be created`;
  if (repository.head && (await repository.git.isAncestor(tip, repository.head))) return place;
  throw new Problem(`This branch is behind ${place}, which is at ${shortCommit(tip)}.`, {
    advice: `Run \`${gitLine('pull', remote.name, remoteBranch ?? '')}\`.`,
  });
}

async function freeTags({ repository: { git }, remote, tags, release }: GitContext): Promise<Finding> {
  for (const tag of tags.filter((name) => !PLAINLY_VALID_TAG.test(name) || name.endsWith('.lock'))) {
    if (!tag.startsWith('-') && (await git.succeeds(['check-ref-format', `refs/tags/${tag}`]))) continue;
    throw new Problem(`"${tag}" is not a valid tag name.`, { advice: 'Change "tag" in the config.' });
  }
  const [here, there] = await Promise.all([findTags(git, tags), remote?.refsAtStart()]);
  const pushed = tags.filter((tag) => there?.has(`refs/tags/${tag}`));
  if (pushed.length > 0) {
    const version = release.targets.find(({ tag }) => tag === pushed[0])?.version;
    throw new Problem(
      `The tag ${listSome(pushed)} is already on ${remote?.name}: that version was released, at least in part.`,
      {
        advice: `Choose another version. To fill in what it lacks, check the tag out and run \`foundry release ${quoteWord(version ?? release.version)} --from publish\`.`,
      },
    );
  }
  if (here.size === 0) return listSome(tags);
  const taken = [...here.keys()];
  throw new Problem(`The tag ${listSome(taken)} already exists here.`, {
    advice: `Choose another version, or delete it with \`${gitLine('tag', '-d', ...taken)}\`.`,
  });
}
