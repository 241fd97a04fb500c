import { expect, test } from 'vitest';
import { titlesLike } from '../../../../src/plugins/changelog/document/groups.ts';

test('the newest title of each group is taken, and not an older one', () => {
  const titles = titlesLike(['Features', 'Bug Fixes', 'Documentation updates', 'BUGFIXES', 'DOCS']);
  expect(titles).toMatchObject({ feat: 'Features', fix: 'Bug Fixes', docs: 'Documentation updates' });
});
