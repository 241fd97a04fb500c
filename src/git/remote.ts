import { commandFailed } from '../system/command.ts';
import { networkTimeoutMs } from '../system/limits.ts';
import { once } from '../system/once.ts';
import { Problem } from '../system/problem.ts';
import { withRetries } from '../system/retry.ts';
import { canAskUser } from '../system/terminal.ts';
import { gitLine } from './command-line.ts';
import type { ExtraRef } from './extra-ref.ts';
import type { Repository } from './repository.ts';

/** Full ref names and what they point at; for an annotated tag, its commit. */
export type Refs = ReadonlyMap<string, string>;

export interface Remote {
  name: string;
  /** As configured, so it may hold credentials: mask it before it is shown. */
  url: string;
  /** Branches, tags and `refs/foundry/`, asked once in a run and shared by all who check. */
  refsAtStart(): Promise<Refs>;
  /** Asks afresh. */
  refs(patterns: readonly string[]): Promise<Refs>;
  /** A tag's commit there. It asks only where neither `refsAtStart` nor a push of this run has shown the tag. */
  findRef(ref: string): Promise<string | undefined>;
  /** The tags that this run has pushed, by full name, with their commit. */
  readonly pushedTags: Map<string, string>;
  /** Goes along with the release's push. */
  extraRef?: ExtraRef;
  /** Brings the objects of these refs, in one connection. It writes no ref, unless a refspec names one. */
  fetch(refspecs: readonly string[]): Promise<void>;
  /** What to hand `git fetch` to reach the place that pushes go to. */
  address(): Promise<string>;
}

/** The remote that `git push` would use for the branch, unless one is named. */
export function findRemote(repository: Repository, branch: string | undefined, named?: string): Remote | undefined {
  const { config, git } = repository;
  const names = remoteNames(repository);
  const followed = [`branch.${branch}.pushremote`, 'remote.pushdefault', `branch.${branch}.remote`].map((key) =>
    config.get(key),
  );
  const candidates = named ? [named] : [...followed, 'origin', names.length === 1 ? names[0] : undefined];
  const name = candidates.find((candidate) => candidate !== undefined && names.includes(candidate));
  if (name === undefined) return undefined;

  const pushUrl = config.get(`remote.${name}.pushurl`);
  const pushesElsewhere = pushUrl !== undefined || [...config.keys()].some((key) => key.endsWith('.pushinsteadof'));
  const address = once(async () =>
    pushesElsewhere ? (await git.output(['remote', 'get-url', '--push', name])).trim() : name,
  );
  const refs = (patterns: readonly string[]): Promise<Refs> =>
    withRetries(() => listRefs(patterns), { waitsMs: [500] });
  const listRefs = async (patterns: readonly string[]): Promise<Refs> => {
    const listing = await git.run(['ls-remote', '--', await address(), ...patterns], networkOptions());
    if (listing.exitCode === 0) return parseRefs(listing.stdout);
    throw new Problem(commandFailed({ file: 'git', args: ['ls-remote', name] }, listing).message, {
      advice: `Make sure that \`${gitLine('ls-remote', name)}\` works.`,
      transient: isTransientError(listing.stderr),
    });
  };
  const refsAtStart = once(() => refs(['refs/heads/*', 'refs/tags/*', 'refs/foundry/*']));
  const pushedTags = new Map<string, string>();
  return {
    name,
    url: pushUrl ?? config.get(`remote.${name}.url`) ?? name,
    refsAtStart,
    refs,
    findRef: async (ref) =>
      pushedTags.get(ref) ?? (await refsAtStart()).get(ref) ?? (await refs([ref, `${ref}^{}`])).get(ref),
    pushedTags,
    async fetch(refspecs) {
      const flags = ['--quiet', '--no-tags', '--no-write-fetch-head', '--no-recurse-submodules', '--refmap='];
      await git.output(['fetch', ...flags, '--', await address(), ...refspecs], networkOptions());
    },
    address,
  };
}

export function remoteNames({ config }: Repository): string[] {
  return [...config.keys()].flatMap((key) => key.match(/^remote\.(.+)\.url$/)?.[1] ?? []);
}

/** A limit on the wait and, with no terminal, no prompt for a password. */
export function networkOptions(timeoutMs = networkTimeoutMs()): {
  timeoutMs: number;
  env: Record<string, string>;
} {
  const stalled = {
    GIT_HTTP_LOW_SPEED_LIMIT: '1',
    GIT_HTTP_LOW_SPEED_TIME: String(Math.ceil(networkTimeoutMs() / 200)),
  };
  const env = {
    ...(process.env.GIT_HTTP_LOW_SPEED_TIME ? {} : stalled),
    ...(canAskUser() ? {} : { GIT_TERMINAL_PROMPT: '0' }),
  };
  return { timeoutMs, env };
}

/** A hint for retries alone. These words come from curl and ssh, which git does not translate. */
export function isTransientError(stderr: string): boolean {
  return /returned error: (429|5\d\d)|HTTP (429|5\d\d)|Connection (reset|timed out|closed by)|Empty reply|Recv failure/.test(
    stderr,
  );
}

function parseRefs(listing: string): Refs {
  const refs = new Map<string, string>();
  for (const line of listing.split('\n')) {
    const [object, name] = line.split('\t');
    // A tag's peeled line follows its own, and so replaces it.
    if (object && name) refs.set(name.replace(/\^\{\}$/, ''), object);
  }
  return refs;
}
