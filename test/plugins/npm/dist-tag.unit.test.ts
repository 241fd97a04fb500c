import { expect, test } from 'vitest';
import { chooseDistTag } from '../../../src/plugins/npm/dist-tag.ts';

const released = ['1.3.5', '2.0.0', '3.0.0-beta.1'];

test.each([
  ['2.0.1', undefined, 'latest'],
  ['2.0.1', 'stable', 'stable'],
  ['3.0.0-beta.2', undefined, 'beta'],
  ['3.0.0-beta.2', 'latest', 'beta'],
  ['3.0.0-0', undefined, 'next'],
  ['3.0.0-x.1', undefined, 'next'],
  ['3.0.0-latest.1', undefined, 'next'],
  ['2.1.0-beta.0', undefined, 'beta'],
  ['1.4.0-rc.0', undefined, 'rc'],
  ['1.4.0-beta.0', undefined, 'beta-1.x'],
  ['1.4.0', 'latest', 'release-1.x'],
  ['1.2.9', undefined, 'release-1.2.x'],
  ['1.3.4', undefined, 'release-1.3.4'],
])('%s with the setting %s goes out as %s', (version, configured, tag) => {
  expect(chooseDistTag(version, configured, released)).toBe(tag);
});
