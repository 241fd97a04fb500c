import { afterEach, expect, test, vi } from 'vitest';
import { pnpmLogins } from '../../../src/plugins/npm/settings/pnpm-logins.ts';
import { sandbox } from '../../support/testing.ts';

const URL = 'https://registry.example/';
const KEY = '//registry.example/:_authToken';
const YAML = `_auth:\n  ${URL}:\n    '@': { authToken: from-yaml }\n    '@acme': { authToken: of-scope }\n`;

afterEach(() => void vi.unstubAllEnvs());

test.each([
  [{ 'auth.ini': `${KEY}=from-ini\n` }, undefined, 'from-ini'],
  [{ 'auth.ini': `\ufeff${KEY}=\${MADE_UP}\r\n` }, undefined, 'from-variable'],
  [{ 'auth.ini': `${KEY}=from-ini\n`, 'config.yaml': YAML }, '@other', 'from-yaml'],
  [{ 'config.yaml': YAML }, '@acme', 'of-scope'],
  [{ 'config.yaml': '' }, undefined, undefined],
])("pnpm's login in %j, for the scope %s, is %s", async (files, scope, token) => {
  vi.stubEnv('PNPM_CONFIG_HOME', (await sandbox(files)).project).stubEnv('MADE_UP', 'from-variable');
  const config = { get: () => undefined, project: {}, publicRegistry: '' };
  expect(pnpmLogins(URL, { scope, publishConfig: {}, config })[KEY]).toBe(token);
});
