import { expect, test } from 'vitest';
import { lineOf } from '../../src/plugins/kit/protocol.ts';
import { findExecutable } from '../../src/system/find-executable.ts';
import { type Host, shellCommand } from '../../src/system/shell.ts';
import { sandbox } from '../support/testing.ts';

const windows = (env: Host['env'] = {}): Host => ({ platform: 'win32', env });

test('a line goes to cmd as it was typed', () => {
  const line = 'node "my script.js" && echo %FOUNDRY_VERSION%';
  const command = shellCommand(line, '/project', {}, windows({ ComSpec: 'C:\\Windows\\system32\\cmd.exe' }));
  expect(command).toMatchObject({ file: 'C:\\Windows\\system32\\cmd.exe', args: ['/d', '/s', '/c', `"${line}"`] });
  expect(command.verbatim).toBe(true);
  expect(shellCommand(line, '/project', {}, windows()).file).toBe('cmd.exe');
});

test('Path keeps its spelling, and gets the local bins in front', () => {
  const { env } = shellCommand('x', '/project', { FOUNDRY_VERSION: '1.2.0' }, windows({ Path: 'C:\\one;C:\\two' }));
  expect(env).toEqual({
    FOUNDRY_VERSION: '1.2.0',
    Path: '/project/node_modules/.bin;/node_modules/.bin;C:\\one;C:\\two',
  });
});

test("the protocol's call names its variables as cmd does", () => {
  expect(lineOf({ command: 'ship' }, 'publish', windows())).toBe(
    'ship publish "%FOUNDRY_VERSION%" "%FOUNDRY_MESSAGE%"',
  );
});

test("npm's .cmd shim is found, and not the sh script beside it", async () => {
  const box = await sandbox({
    'node_modules/.bin/ship': '#!/bin/sh',
    'node_modules/.bin/ship.cmd': '@echo off',
    'tools/ship.exe': '',
    'tools/pack.exe': '',
    'tools/pack.bat': '',
  });
  const find = (name: string, env = {}) =>
    findExecutable(name, box.project, windows({ Path: box.path('tools'), ...env }));
  expect(find('ship')).toBe(box.path('node_modules/.bin/ship.cmd'));
  expect(find('ship.exe')).toBe(box.path('tools/ship.exe'));
  expect(find('./tools/pack')).toBe(box.path('tools/pack.exe'));
  expect(find('pack', { PATHEXT: '.BAT;.EXE' })).toBe(box.path('tools/pack.bat'));
  expect(find('absent')).toBeUndefined();
});
