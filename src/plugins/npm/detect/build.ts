import { posix } from 'node:path';
import { isRecord } from '../../../system/json.ts';
import { pathFrom } from '../../../system/paths.ts';
import type { Project, ReleaseHistory } from '../../kit/plugin.ts';
import type { Package } from '../workspace/package.ts';
import { scriptsOf, withCalledScripts } from './script-lines.ts';

const PACK_SCRIPTS = ['prepublishOnly', 'prepack', 'prepare'];

const BUILD_OUTPUT = /^(dist|umd)\/|^(?!docs?\/).*\.min\.(js|css)$/;
const BUILDS = /build|compile|bundle|\b(tsc|tshy|tsup|tsdown|rollup|webpack|babel|esbuild|make|gulp|grunt|bob|zshy)\b/i;

export function builds(text: string): boolean {
  return BUILDS.test(text);
}

/** Tells of build output that the last two releases both committed. */
export function findCommittedBuild(history: ReleaseHistory): string | undefined {
  const [last = [], before = last] = history.map(({ changedFiles }) => changedFiles);
  const path = last.find((each) => BUILD_OUTPUT.test(each) && before.includes(each));
  return path && `releases commit ${path}`;
}

/** Tells of a published file that git ignores, and that no script of its package builds while it is packed. */
export async function findUnbuiltFile(
  { directory, repository }: Project,
  members: readonly Package[],
): Promise<string | undefined> {
  const paths = members
    .filter((member) => !member.isPrivate && !buildsItself(member))
    .flatMap(({ fields, directory: folder }) => {
      const published = textsIn(
        ['main', 'module', 'types', 'bin', 'exports', 'publishConfig'].map((field) => fields[field]),
      );
      // A folder that is still to be made counts as ignored only through a file in it.
      const listed = textsIn(fields.files).map((path) => posix.join(path, 'index.js'));
      return [...published, ...listed]
        .filter((path) => /^[\w.@/-]+$/.test(path) && !path.includes('..'))
        .map((path) => posix.join(pathFrom(directory, folder), path));
    });
  if (!repository || paths.length === 0) return undefined;
  const { stdout } = await repository.git.run(['check-ignore', '--stdin'], { input: `${paths.join('\n')}\n` });
  const [path] = stdout.split('\n');
  return path ? `${path} is published, and git ignores it` : undefined;
}

function buildsItself(member: Package): boolean {
  const scripts = scriptsOf(member);
  return PACK_SCRIPTS.some((name) => builds(withCalledScripts(scripts[name] ?? '', scripts)));
}

function textsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return Array.isArray(value) || isRecord(value) ? Object.values(value).flatMap(textsIn) : [];
}
