import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Sandbox, tools } from './sandbox.ts';

export type Address = { url: string; token: string };

// Verdaccio's own command line cannot take a free port. It ends with its stdin, so it never outlives its starter.
const SERVE = `
  const { runServer } = require(process.argv[1]);
  process.stdin.on('end', () => process.exit()).resume();
  runServer(process.argv[2]).then((server) => server.listen(0, '127.0.0.1', () => process.send(server.address().port)));
`;

/** An npm registry on loopback, with one user. */
export class Registry {
  /** With a final slash. */
  readonly url: string;
  readonly token: string;

  constructor({ url, token }: Address) {
    this.url = url;
    this.token = token;
  }

  /** Makes this the sandbox's default registry, and logs its user in. */
  logIn(box: Sandbox, token = this.token): void {
    box.write({ '../home/.npmrc': `registry=${this.url}\n${this.tokenLine(token)}` });
  }

  logOut(box: Sandbox): void {
    box.write({ '../home/.npmrc': `registry=${this.url}\n` });
  }

  tokenLine(token = this.token): string {
    return `${this.url.replace('http:', '')}:_authToken=${token}\n`;
  }

  async versions(name: string): Promise<string[]> {
    return Object.keys((await this.packument(name)).versions);
  }

  async distTags(name: string): Promise<Record<string, string>> {
    return (await this.packument(name))['dist-tags'];
  }

  async packument(name: string): Promise<any> {
    const reply = await fetch(this.url + name.replace('/', '%2f'), { headers: { connection: 'close' } });
    const packument = await reply.json();
    if (reply.status === 404) return { versions: {}, 'dist-tags': {} };
    if (!reply.ok) throw new Error(`The registry answered ${reply.status} for ${name}`);
    return packument;
  }
}

/** Starts a real Verdaccio with no uplinks. It takes seconds: tests share one through `sharedRegistry`. */
export async function startRegistry(): Promise<Registry & { stop(): Promise<void> }> {
  const folder = fs.mkdtempSync(join(tmpdir(), 'foundry-registry-'));
  const config = join(folder, 'config.yaml');
  fs.writeFileSync(config, JSON.stringify(settings(folder)));
  const child = spawn(process.execPath, ['-e', SERVE, join(tools, 'verdaccio'), config], {
    env: { HOME: folder, NODE_NO_WARNINGS: '1' },
    stdio: ['pipe', 'ignore', 'inherit', 'ipc'],
  });
  const ended = once(child, 'exit');
  const [port] = await Promise.race([
    once(child, 'message'),
    ended.then(() => Promise.reject(new Error('Verdaccio did not start'))),
  ]);
  const url = `http://127.0.0.1:${port}/`;
  const stop = async () => {
    child.kill('SIGKILL');
    await ended;
    fs.rmSync(folder, { recursive: true, force: true });
  };
  return Object.assign(new Registry({ url, token: await addUser(url) }), { stop });
}

/** The Verdaccio of this whole test run. Give each test's packages names of their own, with `uniqueName`. */
export async function sharedRegistry(): Promise<Registry> {
  const reply = await fetch(process.env.TEST_REGISTRY_STARTER!, { headers: { connection: 'close' } });
  if (!reply.ok) throw new Error(await reply.text());
  return new Registry((await reply.json()) as Address);
}

export function uniqueName(stem = 'pkg'): string {
  return `${stem}-${randomBytes(5).toString('hex')}`;
}

function settings(folder: string) {
  return {
    storage: join(folder, 'storage'),
    // bcrypt, the default, would add a tenth of a second to every request.
    auth: { htpasswd: { file: join(folder, 'htpasswd'), algorithm: 'sha1' } },
    uplinks: {},
    packages: { '**': { access: '$all', publish: '$authenticated', unpublish: '$authenticated' } },
    web: { enable: false },
    log: { type: 'stdout', level: 'fatal' },
  };
}

async function addUser(url: string): Promise<string> {
  const reply = await fetch(`${url}-/user/org.couchdb.user:tester`, {
    method: 'PUT',
    headers: { 'content-type': 'application/json', connection: 'close' },
    body: JSON.stringify({ name: 'tester', password: randomBytes(12).toString('hex') }),
  });
  if (!reply.ok) throw new Error(`Verdaccio refused its user: ${await reply.text()}`);
  return ((await reply.json()) as { token: string }).token;
}
