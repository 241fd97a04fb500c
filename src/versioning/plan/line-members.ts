import { listSome } from '../../system/words.ts';
import type { TargetPackage } from '../target.ts';
import { isPrerelease, isSameVersion } from '../version.ts';
import { changesByPackage } from './declared.ts';
import type { Activity, Member, PlanSettings, VersionLine, VersionRequest } from './input.ts';
import { takes } from './needs.ts';

/** In a shared workspace, only the changes inside its packages call for a release. */
export function changedMembers(
  { workspace, hasUnreleasedNotes }: VersionLine,
  { named }: PlanSettings,
): Activity | undefined {
  if (workspace?.mode !== 'shared') return undefined;
  const members = workspace.members.filter(({ name, directory, isPrivate }) =>
    named.length > 0 ? named.includes(name) : !(isPrivate && directory === '.'),
  );
  const all = (listOf: (member: Member) => Activity['changes']): Activity['changes'] => [
    ...new Map(members.flatMap(listOf).map((change) => [`${change.hash} ${change.subject}`, change])).values(),
  ];
  return {
    changes: all(({ changes }) => changes),
    changesSinceStable: all(({ changesSinceStable }) => changesSinceStable),
    hasUnreleasedNotes: hasUnreleasedNotes || members.some((member) => member.hasUnreleasedNotes),
  };
}

/** Those that get the line's new version: all in a fixed workspace, the changed ones and their dependants in a shared one. */
export function releasedMembers(
  { workspace }: VersionLine,
  version: string,
  request: VersionRequest,
  settings: PlanSettings,
): readonly Member[] | undefined {
  if (workspace?.mode !== 'shared') return workspace?.members;
  const { members } = workspace;
  const { named, declared } = settings;
  const files = changesByPackage(declared);
  const hasChanged = (one: Member): boolean => {
    if (isSameVersion(one.version, version) || (isPrerelease(one.version ?? '') && !isPrerelease(version))) return true;
    if (!declared) return one.changes.length > 0 || one.hasUnreleasedNotes === true;
    const asked = files.get(one.name) ?? [];
    return asked.some(
      ({ bumps, isPrereleased }) => !isPrereleased && (bumps[one.name] !== 'none' || request.bump !== 'auto'),
    );
  };
  const isPrivateRoot = ({ isPrivate, directory }: Member): boolean => isPrivate && directory === '.';
  const chosen = new Set(
    members.filter((one) => (named.length > 0 ? named.includes(one.name) : !isPrivateRoot(one) && hasChanged(one))),
  );
  // A Set's iterator also visits what is added on the way.
  for (const sibling of chosen) {
    const sharers = new Set(files.get(sibling.name)?.flatMap(({ bumps }) => Object.keys(bumps)));
    for (const one of members) {
      const follows =
        one.versionFile === sibling.versionFile ||
        isPrivateRoot(one) ||
        sharers.has(one.name) ||
        one.needs.some((need) => need.name === sibling.name && (need.kind !== 'peer' || !takes(one, need, version)));
      if (follows) chosen.add(one);
    }
  }
  return members.filter((one) => chosen.has(one));
}

export function describeMembers(members: readonly Member[], version: string): TargetPackage[] {
  const names = new Set(members.map(({ name }) => name));
  return members.map(({ name, directory, nested, needs, isNew, version: current }) => {
    const updated = needs.filter((need) => need.kind !== 'development' && names.has(need.name));
    return {
      name,
      directory,
      nested,
      previousVersion: isSameVersion(current, version) ? undefined : current,
      isFirstRelease: isNew || undefined,
      updatedDependencies:
        updated.length > 0 ? [...new Set(updated.map((need) => `${need.name}@${version}`))] : undefined,
    };
  });
}

/** Such a package's range is rewritten in the source, but its published version goes on needing the old sibling. */
export function leftBehindWarnings({ apart = [] }: VersionLine, members: readonly Member[], version: string): string[] {
  const released = new Set(members.map(({ name }) => name));
  return apart.flatMap((one) => {
    const broken = one.needs.filter(
      (need) => need.kind !== 'development' && released.has(need.name) && !takes(one, need, version),
    );
    if (broken.length === 0) return [];
    const names = listSome([...new Set(broken.map(({ name }) => name))]);
    return `${one.name} is not in this release, and as it is published it does not take ${version} of ${names}. Release it next, with an exact version and \`--package ${one.name}\`; "workspaces": "independent" would take it along.`;
  });
}
