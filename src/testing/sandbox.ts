import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { removeFolder } from '../system/scratch-folder.ts';
import { deadEnd } from './dead-end.ts';
import { executable } from './package-files.ts';

/** Objects are written as JSON, and a text that starts with `#!` is made executable. */
export type Files = Record<string, string | Buffer | object>;
export type RunOptions = {
  cwd?: string;
  env?: Record<string, string | undefined>;
  input?: string;
};
export type Result = {
  exitCode: number | null;
  signal: string | null;
  stdout: string;
  stderr: string;
  output: string;
};
export type Started = {
  child: ChildProcess;
  result: Promise<Result>;
  output: () => string;
};

/** A throwaway project with its own HOME. Its proxy variables and its npm registry lead to a server that refuses all. */
export class Sandbox {
  readonly home: string;
  readonly project: string;
  readonly remote: string;
  /** First on PATH: the place for wrappers and plugins. */
  readonly bin: string;
  readonly env: Record<string, string | undefined>;
  readonly #groups = new Set<number>();

  static async create(files: Files = {}): Promise<Sandbox> {
    const root = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'foundry-')));
    return new Sandbox(root, await deadEnd()).write(files);
  }

  private constructor(
    readonly root: string,
    proxy: string,
  ) {
    this.home = join(root, 'home');
    this.project = join(root, 'project');
    this.remote = join(root, 'remote.git');
    this.bin = join(root, 'bin');
    for (const folder of [this.home, this.project, this.bin]) fs.mkdirSync(folder);
    // Without the checkout's own node_modules/.bin, which `npm test` puts on PATH.
    const path = (process.env.PATH ?? '').split(delimiter).filter((folder) => !folder.includes('node_modules'));
    const proxies = {
      http_proxy: proxy,
      https_proxy: proxy,
      no_proxy: '127.0.0.1,localhost',
    };
    this.env = {
      PATH: [this.bin, ...path].join(delimiter),
      HOME: this.home,
      LANG: 'C.UTF-8',
      GIT_CONFIG_NOSYSTEM: '1',
      GIT_ALLOW_PROTOCOL: 'file:http',
      GIT_CEILING_DIRECTORIES: root,
      npm_config_globalconfig: join(this.home, 'global-npmrc'),
      npm_config_update_notifier: 'false',
      ...proxies,
      ...Object.fromEntries(Object.entries(proxies).map(([name, value]) => [name.toUpperCase(), value])),
    };
    fs.symlinkSync(process.execPath, join(this.bin, 'node'));
    fs.symlinkSync(executable, join(this.bin, 'foundry'));
    this.write({
      '../home/.npmrc': `registry=${proxy}/\n`,
      '../home/.gitconfig': '[user]\nname = Test\nemail = test@example.invalid\n[init]\ndefaultBranch = main\n',
    });
  }

  /** Paths are from the project's folder. */
  path(path: string): string {
    return resolve(this.project, path);
  }

  write(files: Files): this {
    for (const [path, value] of Object.entries(files)) {
      const content =
        typeof value === 'string' || Buffer.isBuffer(value) ? value : `${JSON.stringify(value, null, 2)}\n`;
      fs.mkdirSync(dirname(this.path(path)), { recursive: true });
      fs.writeFileSync(this.path(path), content);
      if (typeof content === 'string' && content.startsWith('#!')) fs.chmodSync(this.path(path), 0o755);
    }
    return this;
  }

  read(path: string): string {
    return fs.readFileSync(this.path(path), 'utf8');
  }

  exists(path: string): boolean {
    return fs.existsSync(this.path(path));
  }

  remove(path: string): void {
    fs.rmSync(this.path(path), { recursive: true, force: true });
  }

  git(...args: string[]): string {
    return execFileSync('git', args, {
      cwd: this.project,
      env: this.env,
      encoding: 'utf8',
      stdio: 'pipe',
      maxBuffer: 1e9,
    }).trim();
  }

  remoteGit(...args: string[]): string {
    return this.git('--git-dir', this.remote, ...args);
  }

  commit(message: string, files: Files = {}): this {
    this.write(files).git('add', '--all');
    this.git('commit', '--quiet', '--allow-empty', '--message', message);
    return this;
  }

  /** Commits the project's files, and pushes them to a bare remote named origin. */
  initGit({ remote = true } = {}): this {
    this.git('init', '--quiet', '--template=');
    this.commit('Start');
    if (!remote) return this;
    this.git('init', '--quiet', '--template=', '--bare', this.remote);
    this.git('remote', 'add', 'origin', this.remote);
    this.git('push', '--quiet', '--set-upstream', 'origin', 'main');
    return this;
  }

  foundry(args: string | string[], options?: RunOptions): Promise<Result> {
    return this.startFoundry(args, options).result;
  }

  startFoundry(args: string | string[], options?: RunOptions): Started {
    return this.start(process.execPath, [executable, ...(typeof args === 'string' ? args.split(' ') : args)], options);
  }

  run(file: string, args: string[], options?: RunOptions): Promise<Result> {
    return this.start(file, args, options).result;
  }

  /** Starts a program in a process group of its own, which `dispose` kills. */
  start(file: string, args: string[], { cwd = '.', env, input }: RunOptions = {}): Started {
    const child = spawn(file, args, {
      cwd: this.path(cwd),
      env: { ...this.env, ...env },
      detached: true,
    });
    if (child.pid) this.#groups.add(child.pid);
    const text = { stdout: '', stderr: '', output: '' };
    for (const name of ['stdout', 'stderr'] as const) {
      child[name].setEncoding('utf8').on('data', (chunk: string) => {
        text[name] += chunk;
        text.output += chunk;
      });
    }
    child.stdin.on('error', () => {}).end(input);
    const result = new Promise<Result>((resolve, reject) => {
      child.on('error', reject).on('close', (exitCode, signal) => {
        if (child.pid && exitCode !== null && exitCode < 128) this.#groups.delete(child.pid);
        resolve({ exitCode, signal, ...text });
      });
    });
    return { child, result, output: () => text.output };
  }

  dispose(): void {
    for (const group of this.#groups) {
      try {
        process.kill(-group, 'SIGKILL');
      } catch {
        // The group has ended by itself.
      }
    }
    removeFolder(this.root);
  }
}
