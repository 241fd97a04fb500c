import fc from 'fast-check';
import { gt, satisfies } from 'semver';
import { expect, test } from 'vitest';
import { shouldMoveRange } from '../../../src/plugins/kit/package-place.ts';
import { updateRange } from '../../../src/plugins/npm/workspace/ranges.ts';
import type { IndependentPackage, PlanInput } from '../../../src/versioning/plan/input.ts';
import { planVersions } from '../../../src/versioning/plan/plan-versions.ts';
import type { Target } from '../../../src/versioning/target.ts';
import { commits, independent, versioned } from '../packages.ts';

const SETTINGS = { seed: 13, numRuns: 300 };

const link = fc.record({
  to: fc.nat(6),
  operator: fc.constantFrom('^', '~', '', '>='),
  kind: fc.constantFrom('runtime' as const, 'peer' as const, 'development' as const),
});

/** Ranges may form cycles, and all of them hold at the start. */
const workspace = fc
  .array(
    fc.record({
      version: fc.constantFrom('0.0.3', '0.4.0', '1.0.0', '1.2.3', '2.0.0-beta.1', '3.1.0-beta.0'),
      subjects: fc.subarray(['fix: a', 'feat: b', 'feat!: c', 'docs: d'], { maxLength: 1 }),
      links: fc.array(link, { maxLength: 3 }),
      inherits: fc.constantFrom(false, false, true),
    }),
    { minLength: 1, maxLength: 7 },
  )
  .map((all) =>
    all.map(({ version, subjects, links, inherits }, index) => {
      const needs = links.flatMap(({ to, operator, kind }) =>
        to !== index && all[to] ? { name: `p${to}`, kind, range: operator + all[to].version } : [],
      );
      return independent(`p${index}@${version}`, { needs, versionKey: inherits ? version : `p${index}` }, ...subjects);
    }),
  );

const request = fc.record({
  bump: fc.constantFrom('auto', 'auto', 'patch', 'minor', 'major', 'premajor'),
  preid: fc.constantFrom(undefined, undefined, 'rc'),
});

function versionsAfter(targets: readonly Target[]): Map<string | undefined, string> {
  return new Map(targets.flatMap((target) => (target.packages ?? [target]).map(({ name }) => [name, target.version])));
}

/** The workspace as a release leaves it. */
function afterRelease(packages: readonly IndependentPackage[], targets: readonly Target[]): IndependentPackage[] {
  const versions = versionsAfter(targets);
  const releaseOf = (name: string) => (versions.has(name) ? { version: versions.get(name) as string } : undefined);
  return packages.map((one) => {
    const needs = one.needs.map((need) => {
      const [sibling, range = '*'] = [releaseOf(need.name), need.range];
      const moves =
        sibling && shouldMoveRange({ ...need, holds: satisfies(sibling.version, range) }, releaseOf(one.name), sibling);
      return moves ? { ...need, range: updateRange(range, sibling.version) } : need;
    });
    const version = versions.get(one.name);
    return version ? independent(`${one.name}@${version}`, { needs, versionKey: one.versionKey }) : { ...one, needs };
  });
}

function expectSound(packages: readonly IndependentPackage[], targets: readonly Target[]): void {
  const versions = versionsAfter(targets);
  const after = afterRelease(packages, targets);
  const versionOf = (name: string): string => after.find((one) => one.name === name)?.version as string;
  for (const [index, one] of packages.entries()) {
    if (versions.has(one.name)) expect(gt(versionOf(one.name), one.version as string), `${one.name} rises`).toBe(true);
    // What stays behind is on the registry with its old ranges.
    const published = versions.has(one.name)
      ? after[index]?.needs
      : one.needs.filter(({ kind }) => kind !== 'development');
    for (const { name, range = '*' } of [...(published ?? []), ...(after[index]?.needs ?? [])]) {
      expect(satisfies(versionOf(name), range), `${one.name} takes ${name}`).toBe(true);
    }
  }
}

test('independent: no version goes down, every range holds, inherited versions agree, and a second run finds nothing', () => {
  fc.assert(
    fc.property(workspace, request, (packages, { bump, preid }) => {
      const { targets } = planVersions({ packages, named: [], preid }, { bump });
      expectSound(packages, targets);
      const after = afterRelease(packages, targets);
      for (const one of after)
        expect(one.version).toBe(after.find(({ versionKey }) => versionKey === one.versionKey)?.version);
      expect(planVersions({ packages: after, named: [], preid }, { bump: 'auto' }).targets).toEqual([]);
    }),
    SETTINGS,
  );
});

test('the order of the packages, and --package, do not make a plan unsound', () => {
  fc.assert(
    fc.property(workspace, request, (packages, { bump, preid }) => {
      const plan = (listed: IndependentPackage[], named: string[]) =>
        planVersions({ packages: listed, named, preid }, { bump }).targets;
      expect(versionsAfter(plan(packages.toReversed(), []))).toEqual(versionsAfter(plan(packages, [])));
      expectSound(packages, plan(packages, ['p0']));
    }),
    SETTINGS,
  );
});

test('change files with fixed and linked groups keep a plan sound', () => {
  const group = fc.subarray(['p0', 'p1', 'p2', 'p3']);
  const bumps = fc.array(fc.constantFrom('none' as const, 'patch' as const, 'minor' as const, 'major' as const), {
    maxLength: 4,
  });
  fc.assert(
    fc.property(workspace, bumps, group, group, (packages, levels, fixed, linked) => {
      const changes = levels.map((level, index) => ({
        file: `${index}.md`,
        bumps: { [`p${index}`]: level },
        text: '',
      }));
      const declared = { changes, fixed: [fixed], linked: [linked] };
      expectSound(packages, planVersions({ packages, named: [], declared }, { bump: 'auto' }).targets);
    }),
    SETTINGS,
  );
});

test('shared: no version goes down, every range holds, and a second run finds nothing', () => {
  const inputOf = (packages: readonly IndependentPackage[], current: string, preid?: string): PlanInput => {
    const members = packages.map((one) => ({ ...one, isNew: false }));
    return {
      named: [],
      preid,
      line: { ...versioned(current, `v${current}`), changes: commits(), workspace: { mode: 'shared', members } },
    };
  };
  fc.assert(
    fc.property(workspace, request, (packages, { bump, preid }) => {
      const { targets } = planVersions(inputOf(packages, '4.0.0', preid), { bump });
      expectSound(packages, targets);
      const again = inputOf(afterRelease(packages, targets), targets[0]?.version ?? '4.0.0', preid);
      expect(planVersions(again, { bump: 'auto' }).targets).toEqual([]);
    }),
    SETTINGS,
  );
});
