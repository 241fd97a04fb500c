import { expect, test } from 'vitest';
import { learnMessage } from '../../src/detect/message.ts';
import type { Package, PastRelease } from '../../src/plugins/kit/plugin.ts';

function past(subject: string, name: string, owner?: string): PastRelease {
  const version = name.replace(/^\D+/, '');
  const tags = [{ name, version, style: '', earlierVersions: ['0.9.0'], package: owner }];
  return { subject, tags, commit: '', changedFiles: [], changedLines: [] };
}

test.for<[string[], string | undefined]>([
  [['chore(release): V'], 'chore(release): {version}'],
  [['Release vV (#12)', 'Release vV (#9)'], 'Release v{version}'],
  [['Bump version: 0.9.0 → V'], 'Bump version: {previousVersion} → {version}'],
  [['Release V (2024-05-06)'], 'Release {version} ({date})'],
  [['Version Packages (#2)', 'Version Packages (#1)'], 'Version Packages'],
  [['Prepare version V', 'Cut V', 'Cut V', 'Cut V'], 'Cut {version}'],
  [['Ship V', 'Ship V', 'V', 'V', 'V'], 'Ship {version}'],
  [['Add wings, and call it V'], undefined],
  [['Fix a typo', 'Fix a typo'], undefined],
  [['Merge branch release-V', 'Merge branch release-V'], undefined],
  [['Release V {oops}', 'Release V {oops}'], undefined],
])('%j gives %j', ([subjects, message]) => {
  const history = subjects.map((subject, index) =>
    past(subject.replace(/V(?!e)/, `${9 - index}.0.0`), `v${9 - index}.0.0`),
  );
  expect(learnMessage({ history, workspace: undefined }).message).toBe(message);
});

test.for<[string, string, string]>([
  ['release: @x/one v1.0.0', 'release: two v2.0.0', 'release: {name} v{version}'],
  ['release: one@1.0.0', 'release: v2.0.0', 'release: {tag}'],
])('independent packages: %j and %j', ([first, second, message]) => {
  const packages = [
    { name: '@x/one', directory: 'one' },
    { name: 'two', directory: 'two' },
  ] as Package[];
  const history = [past(first, 'one@1.0.0', '@x/one'), past(second, 'v2.0.0', 'two')];
  expect(learnMessage({ history, workspace: { mode: 'independent', packages } }).message).toBe(message);
});
