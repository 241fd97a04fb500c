import type { Git } from '../git/git.ts';
import type { Change } from './change.ts';

const FORMAT = '--format=%H%n%aN <%aE>%n%(trailers:key=Co-authored-by,valueonly,unfold)';
const PERSON = /^(.*?) *<([^<>]*)>$/;
const GITHUB_ACCOUNT = /^(?:\d+\+)?([\w-]+)@users\.noreply\.github\.com$/i;

/** Each commit's author and co-authors, by its hash. Bots are left out, and no address is given away. */
export async function readAuthors(git: Git, changes: readonly Change[]): Promise<Map<string, string[]>> {
  if (changes.length === 0) return new Map();
  const input = `${[...new Set(changes.map(({ hash }) => hash))].join('\n')}\n`;
  const args = ['log', '-z', '--no-walk=unsorted', '--stdin', '--encoding=UTF-8', '--no-show-signature', FORMAT];
  const records = (await git.output(args, { input })).split('\0');
  return new Map(
    records.map((record) => {
      const [hash = '', ...people] = record.split('\n');
      return [hash, [...new Set(people.flatMap(credit))]];
    }),
  );
}

function credit(person: string): string[] {
  const [, name = '', address = ''] = PERSON.exec(person.trim()) ?? [];
  if (name === '' || name.endsWith('[bot]')) return [];
  const account = GITHUB_ACCOUNT.exec(address)?.[1];
  return [account ? `@${account}` : name];
}
