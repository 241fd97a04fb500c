import { expect, test } from 'vitest';
import { detectMode } from '../../src/versioning/detect-mode.ts';
import { packageMatcher } from '../../src/versioning/package-kinds.ts';
import { packageTagStyles } from '../../src/versioning/tag-styles.ts';
import { packageOf, tags } from './packages.ts';

const packagesOf = (list: string) => list.split(' ').map((text) => packageOf(text));

test.each([
  ['a@1.0.0 b@1.0.0', '', 'fixed'],
  ['a@1.0.0 b@2.0.0', '', 'independent'],
  ['a@1.0.0 b@1.0.0', 'a@1.0.0 b@1.0.0', 'independent'],
  ['a@2.0.1 b@2.0.1 helper@0.29.1', 'v2.0.0 v2.0.1', 'fixed'],
  ['a@2.0.1 b@2.0.1 new@0.1.0', 'v0.1.0 v2.0.1', 'fixed'],
  ['a@2.0.1 b@2.0.0', 'v2.0.0 v2.0.1', 'shared'],
  ['a@3.0.0 b@3.0.0', 'a@1.0.0 b@2.0.0 v3.0.0', 'fixed'],
  ['a@2.1.0 b@2.0.0 c@2.0.0', 'v2.0.0 a@2.1.0', 'independent'],
  ['a@2.0.0 b@2.0.0 tool@0.4.0', 'v1.0.0 tool-0.3.0 v2.0.0 tool-0.4.0', 'fixed'],
  ['main@8.2.0 plugin@3.0.0', 'plugin@3.0.0 v8.2.0', 'independent'],
  ['tool@2.0.0 macros@2.0.0', 'tool-v1.0.0 tool-v2.0.0', 'fixed'],
  ['tool@1.0.0 new@1.0.0', 'tool@1.0.0', 'independent'],
  ['.:tool@2.0.0 core@2.0.0', 'tool-1.0.0 tool-2.0.0', 'fixed'],
])('the packages %s with the tags "%s" are %s', (packages, made, mode) => {
  expect(detectMode(packagesOf(packages), tags(made)).mode).toBe(mode);
});

test.each([
  ['@s/a@1.0.0 @s/new@0.1.0', 'a-v1.0.0', '{folder}-v{version} {folder}-v{version}'],
  ['main@8.2.1 @s/plugin@8.2.3', 'plugin@8.2.2 v8.2.1 plugin@8.2.3', 'v{version} {folder}@{version}'],
  ['.:tool@15.0.0 crates/glob:globset@0.4.0', 'globset-0.4.0 15.0.0', '{version} {name}-{version}'],
  ['a@1.1.0', 'a-1.0.0 a/v1.1.0', '{name}/v{version}'],
  ['log@0.1.0 log-core@0.2.0', 'log-0.1.0 log-core/0.2.0', '{name}-{version} {name}/{version}'],
  ['a@2.1.0 b@2.0.0', 'v2.0.0 a@2.1.0', '{name}@{version} {name}@{version}'],
  ['a@2.0.0 b@2.0.0', 'v2.0.0', '{name}@{version} {name}@{version}'],
])('the packages %s with the tags "%s" have the styles %s', (packages, made, styles) => {
  expect([...packageTagStyles(packagesOf(packages), tags(made)).values()].join(' ')).toBe(styles);
});

test.each([
  [['@s/a'], '@s/a'],
  [['@s/*', '!@s/b'], '@s/a'],
  [['./examples/*/'], 'web'],
  [['.'], 'root'],
  [[], ''],
])('"ignore": %j leaves out %s', (patterns, names) => {
  const matched = packagesOf('.:root@1.0.0 @s/a@1.0.0 @s/b@1.0.0 examples/web:web@1.0.0').filter(
    packageMatcher(patterns),
  );
  expect(matched.map(({ name }) => name).join(' ')).toBe(names);
});
