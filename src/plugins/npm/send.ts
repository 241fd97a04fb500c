import { Pause } from '../../engine/step.ts';
import type { Finished } from '../../system/command.ts';
import { Problem } from '../../system/problem.ts';
import { keepSecret } from '../../system/secrets.ts';
import { withoutEscapes } from '../../system/words.ts';
import type { WorkContext } from '../kit/plugin.ts';
import { type NpmFault, readNpmFault } from './client/faults.ts';
import { publishCommand, type Shipment } from './command.ts';
import type { NpmContext, Upload } from './context.ts';
import { type Entry, entryOf, record } from './ledger.ts';
import { loginAdvice } from './registry-checks.ts';
import { awaitShown, judge } from './verdict.ts';

interface Outcome {
  /** The uploads that npm did not get through; it stopped at the first of them. */
  left: Upload[];
  fault: NpmFault;
  exitCode: number;
}

const RECEIPT = /^\+ (\S+)(?: \(staged(?: with id (\S+))?\))?\r?$/gm;

/** Runs npm until the registry has accepted the whole shipment, asking for one-time codes as they are needed. */
export async function send(npmContext: NpmContext, context: WorkContext, shipment: Shipment): Promise<void> {
  for (let uploads = shipment.uploads; uploads.length > 0; ) {
    const unanswered = new Set(uploads.filter((upload) => entryOf(npmContext, context, upload).state === 'open'));
    const outcome = await runNpm(npmContext, context, { ...shipment, uploads });
    if (outcome.exitCode === 0) return;
    const left = await notLanded(npmContext, context, outcome.left);
    const [stuck] = left;
    const { kind } = outcome.fault;
    if (stuck && kind === 'taken' && unanswered.has(stuck)) {
      await settleHidden(npmContext, context, stuck);
      uploads = left.slice(1);
      continue;
    }
    // npm never came to the others, and a clear refusal leaves no doubt about this one.
    const mayHaveLanded = (upload: Upload): boolean =>
      unanswered.has(upload) || (upload === stuck && (kind === 'transient' || kind === 'other'));
    await record(npmContext, context, left, (upload) => ({ state: mayHaveLanded(upload) ? 'open' : 'refused' }));
    if (stuck && kind === 'taken') await awaitShown(npmContext, context, [stuck]);
    if (!stuck || kind !== 'needs-code') throw await explain(npmContext, stuck, outcome);
    await askForCode(npmContext, context, stuck);
    uploads = left;
  }
}

async function runNpm(npmContext: NpmContext, context: WorkContext, shipment: Shipment): Promise<Outcome> {
  const { uploads, distTag, tarball } = shipment;
  const command = await publishCommand(npmContext, shipment);
  await record(npmContext, context, uploads, (_upload, { shasums = [] }) => ({
    state: 'open',
    distTag,
    shasums: [...new Set([...shasums, ...(tarball ? [tarball.shasum] : [])])],
  }));
  const finished = await context.run(command, {
    terminal: context.hasTerminal && npmContext.npmAsks ? 'prompts' : 'input',
  });
  const receipts = new Map(
    Array.from(withoutEscapes(finished.stdout).matchAll(RECEIPT), ([, id, stageId]) => [id, stageId]),
  );
  const isThrough = ({ id }: Upload): boolean => finished.exitCode === 0 || receipts.has(id);
  await record(npmContext, context, uploads, (upload, entry): Entry => {
    if (!isThrough(upload)) return { shasums: [...(entry.shasums ?? []), ...shasumIn(finished, upload)] };
    return { state: npmContext.options.stage ? 'staged' : 'accepted', stageId: receipts.get(upload.id) };
  });
  return {
    left: uploads.filter((upload) => !isThrough(upload)),
    fault: readNpmFault(finished),
    exitCode: finished.exitCode,
  };
}

/** npm lists a tarball before it sends it. That tells ours apart even where a second build gives other bytes. */
function shasumIn({ stderr }: Finished, { name }: Upload): string[] {
  const listings = withoutEscapes(stderr).matchAll(/ name: +(\S+)[\s\S]*? shasum: +([0-9a-f]{40})/g);
  return Array.from(listings).flatMap(([, listed, shasum]) => (listed === name && shasum ? shasum : []));
}

/** npm prints no receipt that we can read while it has the terminal, or is told to be quiet. */
async function notLanded(npmContext: NpmContext, context: WorkContext, uploads: readonly Upload[]): Promise<Upload[]> {
  const verdicts = await Promise.allSettled(uploads.map((upload) => judge(npmContext, context, upload)));
  const stateOf = (index: number): string | undefined => {
    const verdict = verdicts[index];
    return verdict?.status === 'fulfilled' ? verdict.value.state : undefined;
  };
  await record(
    npmContext,
    context,
    uploads.filter((_upload, index) => stateOf(index) === 'done'),
    () => ({ state: 'accepted' }),
  );
  return uploads.filter((_upload, index) => stateOf(index) !== 'done');
}

/** An earlier try got no answer, and now the version is taken: that try worked, unless the registry shows otherwise. */
async function settleHidden(npmContext: NpmContext, context: WorkContext, upload: Upload): Promise<void> {
  if (!npmContext.options.stage) await awaitShown(npmContext, context, [upload]);
  const verdict = await judge(npmContext, context, upload);
  if (verdict.state === 'conflict') throw new Problem(verdict.message, { advice: verdict.advice });
  await record(npmContext, context, [upload], () => ({ state: npmContext.options.stage ? 'staged' : 'accepted' }));
}

async function askForCode(npmContext: NpmContext, context: WorkContext, { id }: Upload): Promise<void> {
  const need = `${npmContext.code ? 'the one-time code is wrong or has expired' : 'the registry wants a one-time code'} for ${id}`;
  const answer = context.hasTerminal
    ? await context.ask({
        name: 'otp',
        kind: 'secret',
        message: `One-time code for ${id} (leave it empty to use a passkey)`,
      })
    : undefined;
  if (typeof answer !== 'string') {
    throw new Pause(need, {
      advice: 'Run `foundry resume --otp <code>`, or `foundry resume` on a terminal to use a passkey.',
    });
  }
  npmContext.code = answer.replace(/\s/g, '') || undefined;
  npmContext.npmAsks = npmContext.code === undefined;
  keepSecret(npmContext.code);
}

async function explain(
  npmContext: NpmContext,
  stuck: Upload | undefined,
  { fault: { kind, said }, exitCode }: Outcome,
): Promise<Problem> {
  const advice = {
    login: stuck && loginAdvice(npmContext, await stuck.route()),
    taken: 'Someone else published this version. Run `foundry abort` and release another one.',
    refused: "Fix the cause: often this user may not publish the package, or the token's rights are too narrow.",
    transient: 'Wait until the registry is well again.',
  }[kind as string];
  const place = npmContext.options.workspaces && stuck ? ` at ${stuck.name}` : '';
  return new Problem(`npm exited with ${exitCode}${place}${said ? `: ${said}` : ''}`, {
    advice: advice ?? 'Fix what npm reported.',
    transient: kind === 'transient',
  });
}
