import { createHash } from 'node:crypto';
import { type Registry, uniqueName } from '../registry.ts';
import { type RegistryProxy, startProxy } from '../registry-proxy.ts';
import { type Result, Sandbox } from '../sandbox.ts';

export const FAILING_PLACES = ['build', 'pre-commit', 'prepublishOnly', 'pre-push'] as const;

/** A package with a build, a changelog, a remote and a registry, and a user who makes seeded choices. */
export class World {
  /** Everything that was done and printed, for the report of a story that goes wrong. */
  transcript = '';
  #choices = 0;
  #pieces = 0;

  static async create(verdaccio: Registry, seed: string): Promise<World> {
    const world = new World(await Sandbox.create(), await startProxy(verdaccio), uniqueName('story'), seed);
    world.#setUp();
    return world;
  }

  private constructor(
    readonly box: Sandbox,
    readonly registry: RegistryProxy,
    readonly name: string,
    private readonly seed: string,
  ) {}

  pick<Item>(items: readonly Item[]): Item {
    const number = createHash('sha256')
      .update(`${this.seed} ${this.#choices++}`)
      .digest()
      .readUInt32BE();
    return items[number % items.length]!;
  }

  /** A text that stands for one piece of the user's work. */
  newWork(): string {
    return `work-${++this.#pieces}-end`;
  }

  async shell(line: string, cwd = '.'): Promise<Result> {
    return this.note(line, await this.box.run('sh', ['-c', line], { cwd, env: { GIT_EDITOR: 'true' } }));
  }

  note(line: string, result: Result): Result {
    this.transcript += `$ ${line}\n${result.output}[${result.signal ?? result.exitCode}]\n\n`;
    return result;
  }

  /** Takes away whatever made a run fail. */
  fix(): void {
    for (const place of FAILING_PLACES) this.box.remove(`../fail-${place}`);
    this.registry.fix();
  }

  dispose(): void {
    this.registry.stop();
    this.box.dispose();
  }

  #setUp(): void {
    const { box } = this;
    const passes = (place: string) => `test ! -e ${box.path(`../fail-${place}`)}`;
    const build = { type: 'customCommand', mark: 'build', updateFiles: `${passes('build')} && sh build.sh` };
    const order = this.pick([
      ['git', 'npm'],
      ['git', 'npm'],
      ['npm', 'git'],
    ]);
    const scripts = this.pick([{}, { prepublishOnly: passes('prepublishOnly') }]);
    box.write({
      '.foundryrc': {
        releaseCommands: this.pick([
          [build, 'changelog', ...order],
          ['changelog', ...order, build],
        ]),
      },
      '.gitignore': 'dist\n',
      'package.json': { name: this.name, version: '1.0.0', main: 'dist/index.js', files: ['dist', 'src'], scripts },
      'build.sh': 'mkdir -p dist && cat src/* > dist/index.js\n',
      'src/main': 'start\n',
    });
    this.registry.logIn(box);
    box.initGit().git('tag', 'v1.0.0');
    box
      .commit('feat: add a feature', { 'src/feature': 'feature\n' })
      .git('push', '--quiet', '--tags', 'origin', 'main');
    for (const hook of ['pre-commit', 'pre-push'])
      box.write({ [`.git/hooks/${hook}`]: `#!/bin/sh\n${passes(hook)}\n` });
  }
}
