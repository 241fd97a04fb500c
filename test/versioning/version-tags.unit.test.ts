import { expect, test } from 'vitest';
import type { Repository } from '../../src/git/repository.ts';
import { detectStyle, releaseBefore, tagsByStyle, tagsOfStyle } from '../../src/versioning/version-tags.ts';
import { tags } from './packages.ts';

test.each([
  { made: 'nightly', style: 'v{version}' },
  { made: 'v1.0.0 1.1.0', style: '{version}' },
  { made: 'v1.0.0 release-1.1.0', style: 'release-{version}' },
  { made: '4.0 4.1', style: '{version}' },
  { made: 'v1.0.0 v1.1.0 v1.2.0 v1.3.0 1.4.0', current: '1.4.0', style: 'v{version}' },
  { made: 'all-1.0.0 all-1.1.0 1.1.0', current: '1.2.0-SNAPSHOT', style: 'all-{version}' },
  { made: 'v1.0.0 tools/v0.3.0', style: 'v{version}' },
  { made: '1.0.0 deploy-2026.1.5', current: '1.0.0', style: '{version}' },
  { made: 'a@1.0.0 b@2.0.0', current: '2.0.0', style: 'v{version}' },
  { made: 'cli-v0.1.0 v3.0.0 web-v0.2.0', prefix: 'apps/cli/', style: 'cli-v{version}' },
  { made: 'web@1.0.0', current: '1.0.0', prefix: 'apps/cli/', style: 'v{version}' },
])('after the tags $made the style is $style', ({ made, current, prefix = '', style }) => {
  expect(detectStyle(tags(made), current, { prefix } as Repository)).toBe(style);
});

test('releases are ordered by SemVer, and a stable one looks past its prereleases', () => {
  const releases = tagsOfStyle(tags('v1.10.0 1.9.0 v2.0.0-rc.10 v2.0.0-rc.9 v2 docs-v9.0.0'), 'v{version}');
  expect(releases.map(({ name }) => name)).toEqual(['v2.0.0-rc.10', 'v2.0.0-rc.9', 'v1.10.0', '1.9.0']);
  expect(releaseBefore(releases, '2.0.0-rc.11')?.name).toBe('v2.0.0-rc.10');
  expect(releaseBefore(releases, '2.0.0')?.name).toBe('v1.10.0');
  expect(releaseBefore(releases, '1.9.1')?.name).toBe('1.9.0');
});

test.each(['{name}@{version}', '{name}-v{version}', '{version}-{name}'])('packages are told apart by %s', (style) => {
  const tag = (name: string, version: string) => style.replace('{name}', name).replace('{version}', version);
  const made = tags([tag('@s/a', '1.0.0'), tag('@s/a', '1.1.0-rc.1'), tag('@s/a2', '3.0.0'), 'v9.0.0'].join(' '));
  const found = tagsByStyle(
    made,
    ['@s/a', '@s/a2', 'new'].map((name) => style.replace('{name}', name)),
  );
  expect([...found.values()].map((own) => own.map(({ version }) => version.text))).toEqual([
    ['1.1.0-rc.1', '1.0.0'],
    ['3.0.0'],
    [],
  ]);
});

test('a floating two-part tag is no release, and one that stands alone is', () => {
  const made = [...tags('v1.1 v1.1.1 v1.2.0 v1.2 v1.3.4'), { name: 'v1.3', commit: 'v1.3.4', time: 9 }];
  expect(tagsOfStyle(made, 'v{version}').map(({ name }) => name)).toEqual(['v1.3.4', 'v1.2.0', 'v1.1.1', 'v1.1']);
});
