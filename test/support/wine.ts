import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { TestContext } from 'vitest';
import { checkout, executable, type Files, type Result, Sandbox, tools } from './sandbox.ts';
import { exits, needsTool, sandbox } from './testing.ts';

const NODE_FOLDER = join(checkout, 'test/tools/windows');
const NPM = join(tools, 'npm-10/bin');
// Under Wine, setting it on a socket that is still connecting fails the connection.
const NO_KEEP_ALIVE = "require('node:net').Socket.prototype.setKeepAlive = function () { return this; };";

/** Wine shows the whole file system as drive Z. */
const windowsPath = (path: string) => `Z:${path.replaceAll('/', '\\')}`;

let machine: Promise<Sandbox> | undefined;

/** A sandbox whose programs run as Windows programs, with node.exe and npm.cmd on their PATH, and no git. */
export class WindowsProject {
  #runs = 0;

  static async create(context: TestContext, files: Files): Promise<WindowsProject> {
    needsTool(context, 'wine');
    if (!existsSync(NODE_FOLDER) && !process.env.TESTS_MAY_NOT_SKIP) context.skip('.ci/tools/wine.sh has not run');
    machine ??= createMachine();
    return new WindowsProject(await sandbox(files), await machine);
  }

  private constructor(
    readonly box: Sandbox,
    machine: Sandbox,
  ) {
    Object.assign(box.env, wineVariables(machine), {
      WINEPATH: [NODE_FOLDER, machine.bin].map(windowsPath).join(';'),
      NODE_OPTIONS: `--require Z:${machine.path('no-keep-alive.cjs')}`,
      npm_config_userconfig: windowsPath(box.path('../home/.npmrc')),
      npm_config_globalconfig: windowsPath(box.path('../home/global-npmrc')),
      npm_config_cache: windowsPath(box.path('../home/npm-cache')),
    });
  }

  foundry(...args: string[]): Promise<Result> {
    return this.node(windowsPath(executable), ...args);
  }

  /** Node cannot use a Unix pipe there, so its output goes through a file. */
  async node(...args: string[]): Promise<Result> {
    const log = this.box.path(`../output-${this.#runs++}`);
    const line = 'exec wine "$@" </dev/null >"$0" 2>&1';
    const result = await this.box.run('sh', ['-c', line, log, join(NODE_FOLDER, 'node.exe'), ...args]);
    return { ...result, output: this.box.read(log) };
  }
}

/** Ends the processes of this file's Wine prefix, and no others. */
export async function stopWine(): Promise<void> {
  const box = await machine;
  await box?.run('wineserver', ['-k']);
  box?.dispose();
}

async function createMachine(): Promise<Sandbox> {
  const box = await Sandbox.create({
    'no-keep-alive.cjs': NO_KEEP_ALIVE,
    '../bin/npm.cmd': `@node "${windowsPath(join(NPM, 'npm-cli.js'))}" %*\r\n`,
    '../wine/.keep': '',
  });
  Object.assign(box.env, wineVariables(box));
  // A server that stays saves each program the start of Windows' services.
  const setUp = "wineserver -p300 && wine reg add 'HKCU\\Software\\Wine' /v Version /d win10 /f";
  await exits(0, box.run('sh', ['-c', `(${setUp}) >/dev/null 2>&1`]));
  return box;
}

function wineVariables(machine: Sandbox) {
  return { WINEPREFIX: machine.path('../wine'), WINEDEBUG: '-all', WINEDLLOVERRIDES: 'mscoree,mshtml=' };
}
