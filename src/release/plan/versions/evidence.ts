import type { Repository } from '../../../git/repository.ts';
import { once } from '../../../system/once.ts';
import { toProblem } from '../../../system/problem.ts';
import { listSome } from '../../../system/words.ts';
import { listTags, type Tag } from '../../../versioning/version-tags.ts';
import type { AskRegistry } from './sources.ts';

const AT_ONCE = 8;

export type RegistryAnswer = string[] | 'no registry' | 'unreachable';

/** The further questions that a version with no tag raises. None is asked for a version that has one. */
export interface Evidence {
  /** In HEAD's history. */
  tags: readonly Tag[];
  tagsElsewhere(): Promise<Tag[]>;
  /** The last commit that wrote this version into the file. */
  commitThatSet(file: string, version: string): Promise<{ commit: string; isFirst: boolean } | undefined>;
  isAncestor(ancestor: string, commit: string): Promise<boolean>;
  /** Where another commit's history leaves HEAD's. */
  forkOf(commit: string): Promise<string | undefined>;
  askRegistry(label: string, ask: AskRegistry): Promise<RegistryAnswer>;
  /** Says for whom a registry could not be asked. */
  warnings(): string[];
}

export function gatherEvidence(repository: Repository | undefined, tags: readonly Tag[]): Evidence {
  const inTurn = limiter(AT_ONCE);
  const unasked = new Set<string>();
  let failure: string | undefined;
  const head = repository?.head;
  return {
    tags,
    tagsElsewhere: once(async () => {
      const here = new Set(tags.map(({ name }) => name));
      return repository ? (await listTags(repository, undefined)).filter(({ name }) => !here.has(name)) : [];
    }),
    commitThatSet: async (file, version) =>
      repository && head ? inTurn(() => findVersionCommit(repository, head, file, version)) : undefined,
    isAncestor: async (ancestor, commit) => inTurn(async () => repository?.git.isAncestor(ancestor, commit) ?? false),
    forkOf: (commit) =>
      inTurn(
        async () => (head && (await repository?.git.run(['merge-base', head, commit]))?.stdout.trim()) || undefined,
      ),
    askRegistry: (label, ask) =>
      inTurn(async () => {
        try {
          // A registry that is away would make every package wait for its time limit.
          if (failure === undefined || unasked.size < AT_ONCE) return (await ask()) ?? 'no registry';
        } catch (error) {
          failure ??= toProblem(error).message;
        }
        unasked.add(label);
        return 'unreachable';
      }),
    warnings: () =>
      failure === undefined
        ? []
        : [
            `The registry gave no answer about ${listSome([...unasked].sort())}, so only the history says whether a version with no tag is released. ${failure}`,
          ],
  };
}

async function findVersionCommit(
  { git }: Repository,
  head: string,
  file: string,
  version: string,
): ReturnType<Evidence['commitThatSet']> {
  const text = `${version.replace(/[.+]/g, '[$&]')}([^0-9A-Za-z.+-]|$)`;
  // A dependency may have the same number, so a line that says "version" comes first.
  for (const pattern of [`([Vv]ersion|VERSION)[^0-9A-Za-z]*${text}`, `(^|[^0-9.^~])${text}`]) {
    const search = [`-S${pattern}`, '--pickaxe-regex', '--max-count=1'];
    const quiet = ['--format=%H %P', '--no-patch', '--no-show-signature'];
    const log = (...more: string[]) =>
      git.output(['log', ...quiet, ...search, ...more, head, '--', `:(literal)${file}`]);
    // To follow a move git reads other files too, which a partial clone may lack.
    const line = await log('--follow').catch(() => log());
    const [commit, parent] = line.trim().split(' ');
    if (commit) return { commit, isFirst: !parent };
  }
  return undefined;
}

function limiter(most: number): <Result>(work: () => Promise<Result>) => Promise<Result> {
  const lanes: Promise<unknown>[] = [];
  let started = 0;
  return (work) => {
    const lane = started++ % most;
    const result = (lanes[lane] ?? Promise.resolve()).then(work, work);
    lanes[lane] = result;
    return result;
  };
}
