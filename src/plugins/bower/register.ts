import type { Verdict } from '../../engine/step.ts';
import { parseRemoteUrl } from '../../git/remote-url.ts';
import { commandFailed, missingProgram, quoteWord } from '../../system/command.ts';
import { findExecutable } from '../../system/find-executable.ts';
import { isTransientStatus, send } from '../../system/http.ts';
import { uploadTimeoutMs } from '../../system/limits.ts';
import { Problem } from '../../system/problem.ts';
import { withRetries } from '../../system/retry.ts';
import type { ActionStep, Check, Finding, WorkContext } from '../kit/plugin.ts';
import { jsonOf, lookUp } from '../kit/registry-lookup.ts';
import type { Registration } from './registration.ts';

const PRIVATE = 'private, so not registered';
// It has answered every new package with 500 since 2019, and still serves the old ones.
const CLOSED_REGISTRY = /^https?:\/\/(registry\.bower\.io|bower\.herokuapp\.com)$/;
const CLOSED_REPLY = 'not supported anymore';

export function registerChecks(registration: () => Registration | undefined): Check[] {
  const check = (title: string, run: (wanted: Registration) => Promise<Finding>): Check => ({
    title,
    phase: 'register',
    async run() {
      const wanted = registration();
      return wanted ? run(wanted) : PRIVATE;
    },
  });
  return [
    check('bower is installed', async (wanted) => (isClosed(wanted) ? 'not needed' : void findBower(wanted.directory))),
    check('the Bower name is free, or ours', async (wanted) => {
      if (isClosed(wanted)) return { warning: notRegistered(wanted) };
      const verdict = await withRetries(() => askRegistry(wanted));
      if (verdict.state === 'conflict') throw new Problem(verdict.message, { advice: verdict.advice });
      return verdict.state === 'done' ? verdict.summary : undefined;
    }),
  ];
}

export function registerStep(registration: () => Registration | undefined): ActionStep {
  return {
    phase: 'register',
    title: 'register with Bower',
    readsFiles: false,
    async destination() {
      const wanted = registration();
      if (wanted && isClosed(wanted)) return `nowhere: ${notRegistered(wanted)}`;
      return wanted ? `${wanted.name} as ${wanted.url} at ${wanted.registry}` : `nowhere: ${PRIVATE}`;
    },
    async run(context) {
      const wanted = registration();
      if (!wanted) return PRIVATE;
      if (isClosed(wanted)) return notRegistered(wanted);
      // The checks let a name pass that is ours already.
      if ((await askRegistry(wanted)).state !== 'done') await register(wanted, context);
      return registered(wanted);
    },
    // A name stands for the repository, and holds nothing of a version.
    hasPublished: async () => false,
    async isDone() {
      const wanted = registration();
      if (wanted && isClosed(wanted)) return { state: 'done', summary: notRegistered(wanted) };
      return wanted ? askRegistry(wanted) : { state: 'done', summary: PRIVATE };
    },
  };
}

async function register(wanted: Registration, context: WorkContext): Promise<void> {
  const { directory, name, url, registry } = wanted;
  const args = ['register', name, url, `--config.registry.register=${registry}`, '--config.interactive=false'];
  const finished = await context.run({
    file: findBower(directory),
    args,
    cwd: directory,
    timeoutMs: uploadTimeoutMs(),
  });
  if (finished.exitCode === 0) return;
  // Before the first tag is pushed, bower insists on a branch named master.
  if (finished.stderr.includes('ENORESTARGET')) return registerDirectly(wanted, context);
  if (finished.stderr.includes(CLOSED_REPLY)) throw registryIsClosed(wanted, context);
  throw new Problem(commandFailed({ file: 'bower', args: ['register'] }, finished).message, {
    advice: `Make sure that ${url} can be cloned, and that ${registry} takes new packages.`,
    transient: /EUNKNOWN.*: (429|5\d\d)|ECONNRESET|ETIMEDOUT/.test(finished.stderr),
  });
}

async function registerDirectly(wanted: Registration, context: WorkContext): Promise<void> {
  const { name, url, registry } = wanted;
  context.note('The repository has neither a tag nor a master branch yet, so foundry registers it without bower.');
  context.announce(`POST ${registry}/packages`);
  const { status, body } = await send({
    method: 'POST',
    url: `${registry}/packages`,
    headers: { 'content-type': 'application/x-www-form-urlencoded' },
    body: new URLSearchParams({ name, url }).toString(),
    signal: context.signal,
  });
  if (status === 201) return;
  if (body.includes(CLOSED_REPLY)) throw registryIsClosed(wanted, context);
  throw new Problem(`${registry} answered ${status}`, {
    advice: 'Make sure that it takes new packages.',
    transient: isTransientStatus(status),
  });
}

function registryIsClosed({ registry }: Registration, { mark }: WorkContext): Problem {
  return new Problem(`${registry} says that registering packages is ${CLOSED_REPLY}`, {
    advice: `Bower also installs from a git URL. Go on with \`foundry resume --skip ${quoteWord(mark)}\`, and set "publish": false in the bower entry.`,
  });
}

function isClosed({ registry }: Registration): boolean {
  return CLOSED_REGISTRY.test(registry);
}

function notRegistered({ name, url }: Registration): string {
  return `${name} is not registered, as Bower's public registry takes no new packages; \`bower install ${quoteWord(url)}\` works without it`;
}

async function askRegistry(wanted: Registration): Promise<Verdict> {
  const { name, url, registry } = wanted;
  const response = await lookUp(`${registry}/packages/${encodeURIComponent(name)}`);
  if (!response) return { state: 'not-done' };
  const theirs = String(jsonOf(response, registry).url);
  if (identityOf(theirs) === identityOf(url)) return { state: 'done', summary: registered(wanted) };
  return {
    state: 'conflict',
    message: `${name} is registered for ${theirs}, not for ${url}`,
    advice: 'Choose another name in bower.json, or set `url` if that repository is yours.',
  };
}

/** The registry rewrites a URL's scheme and ending. */
function identityOf(url: string): string {
  const address = parseRemoteUrl(/^[\w-]+\/[\w-]+$/.test(url) ? `https://github.com/${url}` : url);
  return address ? `${address.host}/${address.path}`.toLowerCase() : url;
}

function registered({ name, registry }: Registration): string {
  return `${name} is registered at ${registry}`;
}

function findBower(directory: string): string {
  const path = findExecutable('bower', directory);
  if (path === undefined) throw missingProgram('bower');
  return path;
}
