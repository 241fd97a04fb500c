import { execFileSync } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { expect, type TestContext, test } from 'vitest';
import type { Started } from '../../support/sandbox.ts';
import { exits, needsTool, until } from '../../support/testing.ts';
import { emptyProject, install, lonePackage, type Project } from './project.ts';

type Session = Started & { answer(prompt: RegExp, keys: string): Promise<void> };

function releaseOnTerminal(context: TestContext, { box }: Project): Session {
  execFileSync('mkfifo', [box.path('../keys')]);
  const line = `${needsTool(context, 'script')} -qefc 'stty cols 200 rows 50; foundry release 1.1.0' /dev/null 0<>../keys`;
  const started = box.start('sh', ['-c', line], { env: { TERM: 'xterm', npm_config_browser: 'false' } });
  const answer = async (prompt: RegExp, keys: string): Promise<void> => {
    await until(() => prompt.test(started.output()) || started.child.exitCode !== null);
    appendFileSync(box.path('../keys'), `${keys}\r`, { flag: 'r+' });
  };
  return { ...started, answer };
}

test.for(['npm', 'Bun'] as const)(
  'with %s one code serves many packages, and another is asked for when it expires',
  async (program, context) => {
    const project = await emptyProject({ workspaces: 'fixed' });
    const { box, registry, name } = project;
    install(box, program);
    box.write({
      'package.json': { private: true, packageManager: `${program.toLowerCase()}@1.0.0`, workspaces: ['*'] },
    });
    for (const part of ['a', 'b', 'c'])
      box.write({ [`${part}/package.json`]: { name: `${name}-${part}`, version: '1.0.0' } });
    box.initGit();
    registry.demandCodes(['135791', '246802'], 2);
    const session = releaseOnTerminal(context, project);
    await session.answer(/One-time code for \S+-a@/, '135791');
    await session.answer(/One-time code for \S+-[bc]@/, '246802');
    const { output } = await exits(0, session.result);
    expect(registry.stored).toHaveLength(3);
    expect(output).not.toMatch(/135791|246802/);
  },
);

test('npm gets the terminal, so that an account with a passkey can publish', async (context) => {
  const project = await lonePackage();
  const { registry, name } = project;
  const challenge = JSON.stringify({ authUrl: `${registry.url}passkey`, doneUrl: `${registry.url}passkey/done` });
  registry
    .onUpload(({ headers }, next) =>
      headers['npm-otp'] === 'touched'
        ? next()
        : { status: 401, headers: { 'www-authenticate': 'OTP' }, body: challenge },
    )
    .use(({ path }, next) => (path === '/passkey/done' ? { status: 200, body: '{"token":"touched"}' } : next()));
  const { output } = await exits(0, releaseOnTerminal(context, project).result);
  expect(output).toContain(`${registry.url}passkey`);
  expect(await registry.versions(name)).toEqual(['1.1.0']);
});
