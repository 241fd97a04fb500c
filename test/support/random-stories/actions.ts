import { runCrashing } from '../crash.ts';
import type { Result } from '../sandbox.ts';
import { FAILING_PLACES, type World } from './world.ts';

type Stop = (world: World, command: string) => Promise<Result>;
type Action = (world: World) => Promise<unknown>;

const range = (length: number) => Array.from({ length }, (_none, index) => index);

/** The ways in which a run stops. */
export const STOPS: Stop[] = [
  ...FAILING_PLACES.map(
    (place): Stop =>
      ({ box }, command) =>
        box.write({ [`../fail-${place}`]: '' }).foundry(command),
  ),
  ({ box, registry }, command) => registry.refuseUploads() && box.foundry(command),
  (world, command) =>
    world.box.foundry(`${command} --until ${world.pick(['commit', 'publish', 'publish:git', 'publish:npm'])}`),
  ...range(2).map((): Stop => (world, command) => runCrashing(world.box, command, world.pick(range(45)))),
  async (world, command) => {
    const { child, result, output } = world.box.startFoundry(command);
    const mark = world.pick(['update-files:build', 'commit:git', 'pack:npm', 'publish:git', 'publish:npm']);
    child.stdout!.on('data', () => output().includes(`] ${mark}`) && child.kill('SIGINT'));
    return result;
  },
];

const edit = (world: World) => `echo ${world.newWork()} >> src/main`;
const inClone = (name: string) => `rm -rf ../${name} && git clone -q ../remote.git ../${name} && cd ../${name}`;
const IS_UNPUSHED = 'test -z "$(git branch -r --contains HEAD)"';

/** The ordinary things that a user does between two runs. One that git refuses is simply not done. */
export const ACTIONS: Record<string, Action> = {
  'commit a fix': (world) => world.shell(`${edit(world)} && git commit -qm 'fix: by the user' src/main`),
  'commit everything': (world) => world.shell(`${edit(world)} && git add -A && git commit -qm 'fix: by the user'`),
  edit: (world) => world.shell(edit(world)),
  stash: (world) => world.shell(`git stash -q ${world.pick(['', '-u'])}`),
  clean: (world) => world.shell('git clean -qfdx'),
  amend: (world) => world.shell(`${IS_UNPUSHED} && ${edit(world)} && git commit -qa --amend --no-edit`),
  reset: (world) =>
    world.shell(
      world.pick([
        'git reset -q --hard',
        `${IS_UNPUSHED} && git reset -q --${world.pick(['hard', 'soft', 'mixed'])} HEAD~`,
      ]),
    ),
  pull: (world) =>
    world.shell(`git pull -q --${world.pick(['rebase', 'no-rebase'])} || git rebase --abort || git merge --abort`),
  'switch and build': (world) => {
    const work = world.newWork();
    return world.shell(
      `git switch -qc ${work} && { echo ${work} > src/experiment && git add src/experiment && git commit -qm 'feat: try' src/experiment; sh build.sh; git switch -q -; }`,
    );
  },
  'a colleague pushes': (world) =>
    world.shell(
      `${inClone('colleague')} && echo x > src/${world.newWork()} && git add . && git commit -qm 'fix: theirs' && git push -q`,
    ),
  'a colleague releases': (world) =>
    world.shell(
      `${inClone('colleague')} && echo x > src/${world.newWork()} && git add . && git commit -qm 'fix: theirs' && foundry release ${world.pick(['patch', 'minor', 'major'])}`,
    ),
  'try in another clone': (world) =>
    world.shell(
      `${inClone('laptop')} && foundry ${world.pick(['resume', 'abort -y', 'release 1.1.0 --from publish'])}`,
    ),
  'try on another branch': (world) =>
    world.shell(
      `git switch -qc ${world.newWork()} && { foundry ${world.pick(['resume', 'resume --force', 'abort -y'])}; git switch -q -; }`,
    ),
};

/** The ways of going on, sensible or not. */
export const CONTINUATIONS = [
  'resume',
  'resume',
  'release minor',
  'resume --force',
  'resume publish',
  'resume commit --force',
  'resume update-files',
  'resume --skip update-files:npm',
  'release minor --from publish',
  'abort -y',
];
