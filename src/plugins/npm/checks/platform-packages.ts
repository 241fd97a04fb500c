import { listSome } from '../../../system/words.ts';
import type { Check } from '../../kit/plugin.ts';
import type { NpmContext } from '../context.ts';

/** A native module pins a package for each platform at its own version. napi's own script publishes those. */
export function platformPackageChecks({ uploads, workspace }: NpmContext): Omit<Check, 'phase'>[] {
  return uploads.flatMap(({ name, version, member }) => {
    const stem = name.startsWith('@') ? `${name.split('/')[0]}/` : name;
    const pinned = member.dependencies
      .filter(({ field, key }) => field === 'optionalDependencies' && key.includes(stem) && !workspace.byName.has(key))
      .filter(({ spec }) => spec === member.version)
      .map(({ key }) => key);
    if (pinned.length === 0 || /\bnapi pre-?publish\b/.test(JSON.stringify(member.fields.scripts ?? {}))) return [];
    const warning = `${name} pins ${listSome(pinned)} at its own version, and this entry does not publish those. Make them workspace packages, or see that something else publishes them at ${version}`;
    return { title: 'the packages for each platform go out too', run: async () => ({ warning }) };
  });
}
