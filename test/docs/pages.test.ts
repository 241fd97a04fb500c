import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { GLOBAL_FLAGS, SUBCOMMANDS, type Subcommand } from '../../src/cli/grammar.ts';
import { checkout } from '../support/sandbox.ts';
import { exits, sandbox } from '../support/testing.ts';
import { BLOCKS, PAGES, pageText } from './pages.ts';

const CONFIGS = [
  { page: '.foundryrc.example', text: pageText('.foundryrc.example') },
  ...BLOCKS.filter(({ language }) => language.startsWith('json')),
];

test.for(CONFIGS)('config %# is valid and can be planned ($page)', async ({ text }) => {
  const box = await sandbox({
    '.foundryrc': text,
    'package.json': { name: 'app', version: '1.0.0', workspaces: ['packages/*'] },
    'Cargo.toml': '[package]\nname = "app"\nversion = "1.0.0"\n',
    'pyproject.toml': '[project]\nname = "app"\nversion = "1.0.0"\n',
    'packages/one/package.json': { name: 'one', version: '1.0.0' },
  });
  expect(JSON.parse((await exits(0, box.foundry('commands --json'))).stdout).detected).toBe(false);
});

test('the workflows are YAML that runs foundry', () => {
  const workflows = BLOCKS.filter(({ page, language }) => page === 'docs/ci.md' && language === 'yaml');
  expect(workflows.map(({ text }) => JSON.stringify(parse(text)).includes('foundry release'))).toEqual([true, true]);
});

test('every link leads to a file and a heading', () => {
  const anchors = (page: string) =>
    [...pageText(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title!
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = PAGES.flatMap((page) =>
    [...pageText(page).matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)].flatMap(([link, path, anchor]) => {
      const target = path ? posix.join(posix.dirname(page), path) : page;
      return existsSync(join(checkout, target)) && (!anchor || anchors(target).includes(anchor)) ? [] : page + link;
    }),
  );
  expect(broken).toEqual([]);
});

test('the command-line page has every subcommand and flag', () => {
  const flags = [...GLOBAL_FLAGS, ...Object.values<Subcommand>(SUBCOMMANDS).flatMap(({ flags }) => flags)];
  const names = [...Object.keys(SUBCOMMANDS), ...flags.map(({ usage }) => usage)];
  expect(names.filter((name) => !pageText('docs/command-line.md').includes(`| \`${name}`))).toEqual([]);
});
