import satisfies from 'semver/functions/satisfies.js';
import type { NpmContext, Upload } from '../context.ts';
import { canSelectByName, isPackedApart } from './commands.ts';
import { LIFECYCLES, scriptsOf } from './lifecycle.ts';

export type Group = [Upload, ...Upload[]];

// Windows allows a command line of about 8,000 characters.
const MOST_IN_ONE_COMMAND = 80;
const PNPM_PACKS_MANY = '>=10.11.0';

/** Splits the uploads into those that one process packs: as few groups as keep the scripts in their order. */
export async function packGroups(npmContext: NpmContext): Promise<Group[]> {
  const { client, root } = npmContext.workspace;
  const { version = '' } = await npmContext.tools.packageManager();
  const { beforePacking, whilePacking } = LIFECYCLES[client.id];
  const canShare = (upload: Upload): boolean => {
    if (isPackedApart(npmContext, upload)) return false;
    if (client.id === 'npm') return canSelectByName(npmContext, upload);
    return client.id === 'pnpm' && satisfies(version, PNPM_PACKS_MANY) && upload.member.directory !== root;
  };
  const has = ({ member }: Upload, names: readonly string[]): boolean => scriptsOf(member, names).length > 0;
  const canJoin = (group: Group, upload: Upload): boolean =>
    group.length < MOST_IN_ONE_COMMAND &&
    canShare(group[0]) &&
    canShare(upload) &&
    !group.some((one) => tarballName(one) === tarballName(upload)) &&
    // Its prepublishOnly may need what the prepack of an earlier package builds.
    !(has(upload, beforePacking) && group.some((one) => has(one, [...whilePacking, 'postpack'])));
  const groups: Group[] = [];
  for (const upload of npmContext.uploads) {
    const last = groups.at(-1);
    if (last && canJoin(last, upload)) last.push(upload);
    else groups.push([upload]);
  }
  return groups;
}

/** `@acme/core` and `acme-core` get the same one. */
function tarballName({ id }: Upload): string {
  return id.replace(/^@/, '').replace('/', '-').toLowerCase();
}
