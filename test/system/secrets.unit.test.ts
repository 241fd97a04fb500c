import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { isSecretVariable } from '../../src/system/secret-variables.ts';
import { keepEnvironmentSecrets, keepSecret, mask, maskDeep, safeCut, seal, unseal } from '../../src/system/secrets.ts';

test.for([
  { text: 'https://me:hunter2@host.test/a.git', shown: 'https://***@host.test/a.git' },
  { text: "access 'https://a-token@host.test/'", shown: "access 'https://***@host.test/'" },
  { text: 'https://me@mail.test:p@ss@host.test/a', shown: 'https://***@host.test/a' },
  { text: 'git+ssh://me:hunter2@host.test/a', shown: 'git+ssh://***@host.test/a' },
  { text: `token npm_${'a'.repeat(36)}, ghp_${'B'.repeat(36)}.`, shown: 'token ***, ***.' },
])('$text is masked', ({ text, shown }) => {
  expect(mask(text)).toBe(shown);
});

test.for(['ssh://git@host.test/a.git', 'git@host.test:a/b.git', 'https://host.test/@scope/name', 'name@1.2.0'])(
  '%s holds no secret',
  (text) => expect(mask(text)).toBe(text),
);

test('a kept secret is masked whole, in a URL and deep in data too', () => {
  keepSecret('s3cr3t');
  keepSecret('s3cr3t/and "more"');
  expect(maskDeep({ lines: ['s3cr3t/and "more"', `?key=${encodeURIComponent('s3cr3t/and "more"')}`], n: 1 })).toEqual({
    lines: ['***', '?key=***'],
    n: 1,
  });
});

test('variables are secret by their name, unless they only say where a secret is', () => {
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv('DEPLOY_TOKEN', 'first-value').stubEnv('npm_config__authToken', 'second-value');
  vi.stubEnv('DEPLOY_TOKEN_FILE', 'third-value').stubEnv('USE_TOKEN', 'true');
  vi.stubEnv('GIT_AUTHOR_EMAIL', 'test@example.invalid').stubEnv('GIT_AUTHOR_DATE', '2026-12-21');
  keepEnvironmentSecrets();
  expect(mask('first-value second-value')).toBe('*** ***');
  expect(mask('third-value true test@example.invalid 2026-12-21')).not.toContain('***');
});

test.for([
  'DEPLOY_KEY',
  'DB_PASS',
  'GH_PAT',
  'MYSQL_PWD',
  'RAILS_MASTER_KEY',
  'GPG_KEY_BASE64',
  'AZURE_CREDENTIALS',
  'SENTRY_DSN',
])('%s is a secret', (name) => expect(isSecretVariable(name, 'made-up-1111')).toBe(true));

test.for([
  ['PATH', '/usr/bin:/bin'],
  ['OLDPWD', '/no/such/folder'],
  ['GIT_ASKPASS', '/no/such/askpass'],
  ['GIT_CONFIG_KEY_0', 'safe.directory'],
  ['SSH_PUBLIC_KEY', 'ssh-ed25519 AAAA'],
  ['SONAR_PROJECT_KEY', 'acme_widgets'],
  ['STAGE_KEY', 'production'],
  ['SSH_KEY', process.execPath],
  ['npm_package_dependencies_js_tokens', '^10.0.12'],
] as const)('%s is no secret', ([name, value]) => expect(isSecretVariable(name, value)).toBe(false));

test('a secret of several lines is masked on one line, line by line and in JSON', () => {
  const key = '-----BEGIN KEY-----\r\nline-one-of-key\r\nline-two-of-key\r\nab==\r\n-----END KEY-----\r\n';
  keepSecret(key);
  expect(mask(key.trim().replaceAll('\r\n', ' '))).toBe('***');
  expect(mask(JSON.stringify(key))).toBe('"***"');
  expect(mask('bad line: line-two-of-key; expected -----BEGIN KEY-----')).toBe(
    'bad line: ***; expected -----BEGIN KEY-----',
  );
});

test("a sealed text holds a secret's name, and gets the value of the day back", () => {
  keepSecret('monday-key', 'SITE_KEY');
  const sealed = seal('deploy --key monday-key');
  expect(sealed).not.toContain('monday-key');
  keepSecret('tuesday-$&-key', 'SITE_KEY');
  expect(unseal(sealed)).toBe('deploy --key tuesday-$&-key');
  expect(() => unseal(sealed.replace('SITE_KEY', 'OTHER_KEY'))).toThrow('the secret OTHER_KEY');
});

test('output is masked wherever its chunks are cut', () => {
  keepSecret('two words\nand a line');
  const text = `say two words\nand a line to https://me:hunter2@host.test/ with npm_${'a'.repeat(36)} two wor`;
  fc.assert(
    fc.property(fc.uniqueArray(fc.nat(text.length)), (cuts) => {
      let [shown, start] = ['', 0];
      for (const end of cuts.sort((one, other) => one - other)) {
        const cut = start + safeCut(text.slice(start, end), { wholeWords: true });
        [shown, start] = [shown + mask(text.slice(start, cut)), cut];
      }
      expect(shown + mask(text.slice(start))).toBe('say *** to https://***@host.test/ with *** two wor');
    }),
    { seed: 2026, numRuns: 500 },
  );
});
