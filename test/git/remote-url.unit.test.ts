import { expect, test } from 'vitest';
import { parseRemoteUrl } from '../../src/git/remote-url.ts';

test.each([
  ['https://github.com/acme/tool.git', 'github', 'https://github.com/acme/tool'],
  ['git@github.com:acme/tool.git', 'github', 'https://github.com/acme/tool'],
  ['git@github.com-work:acme/tool', 'github', 'https://github.com/acme/tool'],
  ['ssh://git@ssh.github.com:443/acme/tool.git', 'github', 'https://github.com/acme/tool'],
  ['git+ssh://git@GitHub.com/acme/tool.js.git/', 'github', 'https://github.com/acme/tool.js'],
  ['acme@acme.ghe.com:acme/tool.git', 'github', 'https://acme.ghe.com/acme/tool'],
  ['https://oauth2:s3cret@gitlab.com/acme/team/tool.git', 'gitlab', 'https://gitlab.com/acme/team/tool'],
  ['ssh://git@gitlab.example.com:2222/acme/tool.git', 'gitlab', 'https://gitlab.example.com/acme/tool'],
  ['git@codeberg.org:acme/tool.git', 'gitea', 'https://codeberg.org/acme/tool'],
  ['git://bitbucket.org/acme/tool', 'bitbucket', 'https://bitbucket.org/acme/tool'],
  ['http://git.example.com:3000/acme/tool?token=s3cret', undefined, 'http://git.example.com:3000/acme/tool'],
  ['git@[::1]:acme/tool.git\n', undefined, 'https://[::1]/acme/tool'],
  ['https://notgithub.example/acme/tool', undefined, 'https://notgithub.example/acme/tool'],
])('%s has its page, without credentials', (remote, kind, webUrl) => {
  const { host, pathname } = new URL(webUrl);
  expect(parseRemoteUrl(remote)).toEqual({ kind, webUrl, host, path: pathname.slice(1) });
});

test.each([
  '/srv/tool.git',
  '../a:b',
  'C:\\tool.git',
  'C:/tool.git',
  'file:///srv/tool.git',
  'hg::tool',
  'https://github.com/',
  '',
])('"%s" has no page', (remote) => expect(parseRemoteUrl(remote)).toBeUndefined());
