import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { expect } from 'vitest';
import { condaBin, Sandbox } from '../sandbox.ts';
import { exits, until } from '../testing.ts';

export const GITEA = join(condaBin, 'gitea');
const USER = 'tester';

export type RealGitea = Awaited<ReturnType<typeof startGitea>>;

/** Gitea itself on loopback, with one user. Its proxy variables, like any sandbox's, lead nowhere. */
export async function startGitea() {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const box = await Sandbox.create();
  // CI runs as root.
  Object.assign(box.env, { GITEA_WORK_DIR: box.project, GITEA_I_AM_BEING_UNSAFE_RUNNING_AS_ROOT: 'true' });
  box.write({
    'custom/conf/app.ini': `
[server]
HTTP_ADDR = 127.0.0.1
HTTP_PORT = ${port}
ROOT_URL = ${url}/
DISABLE_SSH = true
OFFLINE_MODE = true
[database]
DB_TYPE = sqlite3
[security]
INSTALL_LOCK = true
[cron.update_checker]
ENABLED = false
`,
  });
  const gitea = (line: string) => exits(0, box.run(GITEA, line.split(' ')));
  await gitea('migrate');
  await gitea(
    `admin user create --username ${USER} --random-password --email t@example.invalid --must-change-password=false`,
  );
  const { stdout } = await gitea(`admin user generate-access-token --username ${USER} --scopes all --raw`);
  const token = stdout.trim().split('\n').at(-1)!;
  box.start(GITEA, ['web']);
  await until(() =>
    fetch(`${url}/api/healthz`).then(
      ({ ok }) => ok,
      () => false,
    ),
  );

  const request = (method: string, path: string, body?: object) =>
    fetch(`${url}/api/v1${path}`, {
      method,
      headers: { authorization: `token ${token}`, 'content-type': 'application/json' },
      body: body && JSON.stringify(body),
    });
  async function call(method: string, path: string, body?: object) {
    const response = await request(method, path, body);
    const text = await response.text();
    expect(response.ok, text).toBe(true);
    return JSON.parse(text || 'null');
  }
  return {
    stop: () => box.dispose(),
    /** Makes a private repository, and pushes the sandbox's project to it. */
    async host(project: Sandbox, name: string) {
      await call('POST', '/user/repos', { name, private: true, default_branch: 'main' });
      project.write({ '../home/.git-credentials': `http://${USER}:${token}@127.0.0.1:${port}\n` });
      project.git('config', '--global', 'credential.helper', 'store');
      project.git('remote', 'set-url', 'origin', `${url}/${USER}/${name}.git`);
      project.git('push', '--quiet', '--tags', 'origin', 'main');
      project.env.GITEA_TOKEN = token;
      const repository = `/repos/${USER}/${name}`;
      await until(async () => !(await call('GET', repository)).empty);
      return {
        call: (method: string, path: string, body?: object) => call(method, repository + path, body),
        download: (link: string) =>
          fetch(link, { headers: { authorization: `token ${token}` } }).then((answer) => answer.text()),
        // Gitea refuses a merge while it is still checking the request's last push.
        merge: (number: number, method: string) =>
          until(async () => (await request('POST', `${repository}/pulls/${number}/merge`, { Do: method })).ok),
      };
    },
  };
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
