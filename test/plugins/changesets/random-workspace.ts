import fc from 'fast-check';
import type { Files } from '../../support/sandbox.ts';

const FIELDS = ['dependencies', 'dependencies', 'devDependencies', 'optionalDependencies'];
const RANGES = ['^V', '^V', '~V', 'V', '>=V', '*', 'workspace:*', 'workspace:^', 'workspace:~', 'workspace:^V'];

const need = fc.record({ field: fc.constantFrom(...FIELDS), range: fc.constantFrom(...RANGES) });
const member = fc.record({
  version: fc.constantFrom('0.0.3', '0.4.1', '1.0.0', '1.2.3', '3.1.0'),
  isPrivate: fc.constantFrom(false, false, false, true),
  /** Of each package before it. */
  needs: fc.array(fc.option(need, { freq: 2 }), { minLength: 4, maxLength: 4 }),
});
const bump = fc.tuple(fc.nat(4), fc.constantFrom('patch', 'patch', 'minor', 'major', 'none'));
const family = fc.record({
  members: fc.array(member, { minLength: 2, maxLength: 5 }),
  changes: fc.array(fc.array(bump, { minLength: 1, maxLength: 2 }), { minLength: 1, maxLength: 3 }),
  rule: fc.constantFrom('none', 'none', 'fixed', 'linked', 'ignore'),
});

export interface RandomWorkspace {
  files: Files;
  names: string[];
  tags: string[];
  rules: Record<'fixed' | 'linked' | 'ignore', unknown[]>;
}

/**
 * Many small workspaces side by side in one, none needing another, so that one run of each tool compares them all.
 * `forPrereleases` leaves out `*`, `linked` and `ignore`, with which prereleases differ on purpose.
 */
export function randomWorkspace(seed: number, families: number, { forPrereleases = false } = {}): RandomWorkspace {
  const workspace: RandomWorkspace = { files: {}, names: [], tags: [], rules: { fixed: [], linked: [], ignore: [] } };
  for (const [number, { members, changes, rule: drawn }] of fc.sample(family, { seed, numRuns: families }).entries()) {
    const rule = forPrereleases && drawn !== 'fixed' ? 'none' : drawn;
    const nameOf = (index: number) => `f${number}-${index % members.length}`;
    for (const [index, { version, isPrivate, needs }] of members.entries()) {
      const manifest: any = { name: nameOf(index), version, private: isPrivate };
      for (const [needed, one] of needs.slice(0, index).entries()) {
        if (one && !(forPrereleases && one.range === '*'))
          manifest[one.field] = {
            ...manifest[one.field],
            [nameOf(needed)]: one.range.replace('V', members[needed]!.version),
          };
      }
      workspace.files[`packages/${nameOf(index)}/package.json`] = manifest;
      workspace.names.push(nameOf(index));
      workspace.tags.push(`${nameOf(index)}@${version}`);
    }
    // Changesets wants the dependants of an ignored package ignored too, and refuses a file that mixes the two kinds.
    const last = nameOf(members.length - 1);
    if (rule === 'ignore') workspace.rules.ignore.push(last);
    else if (rule !== 'none') workspace.rules[rule].push([nameOf(0), last]);
    for (const [index, bumps] of changes.entries()) {
      const levels = new Map(bumps.slice(0, rule === 'ignore' ? 1 : 2).map(([at, level]) => [nameOf(at), level]));
      const lines = [...levels].map(([name, level]) => `"${name}": ${level}\n`);
      workspace.files[`.changeset/f${number}-change-${index}.md`] = `---\n${lines.join('')}---\n\nA change.\n`;
    }
  }
  return workspace;
}
