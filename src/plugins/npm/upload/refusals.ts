import { Pause } from '../../../engine/step.ts';
import { Problem } from '../../../system/problem.ts';
import { keepSecret } from '../../../system/secrets.ts';
import { mayHaveRunElsewhere } from '../../kit/facts.ts';
import type { WorkContext } from '../../kit/plugin.ts';
import { loginAdvice } from '../checks/login.ts';
import type { Fault } from '../client/faults.ts';
import type { NpmContext, Upload } from '../context.ts';
import { usesTrustedPublishing } from '../trusted-publishing.ts';
import { factsOf, record } from './facts.ts';
import type { PreparedUpload } from './prepared-upload.ts';
import { judge, skipCommand } from './verdict.ts';

/** The registry says that it has the version already. Returns where that is our own upload. */
export async function settleTaken(
  npmContext: NpmContext,
  context: WorkContext,
  upload: Upload,
  fault: Fault,
): Promise<void> {
  const verdict = await judge(npmContext, context, upload);
  if (verdict.state === 'conflict') throw new Problem(verdict.message, { advice: verdict.advice });
  const { state } = factsOf(npmContext, context, upload);
  // An earlier try got no answer, and now the version is taken: that try worked.
  if (verdict.state === 'done' || state === 'open' || (state !== 'staged' && mayHaveRunElsewhere(context))) {
    const isStaged = npmContext.options.stage && verdict.state !== 'done';
    return record(npmContext, context, [[upload, { state: isStaged ? 'staged' : 'accepted' }]]);
  }
  const cause =
    state === 'staged'
      ? `${upload.id} no longer waits for approval, and the registry holds it but does not show it yet`
      : `the registry holds ${upload.id} but does not show it, so it is not known whose it is (${fault.message})`;
  throw new Pause(cause, {
    advice: `A new version can stay hidden for 15 minutes while it is scanned. Run \`foundry resume\` then, or go on now with \`${skipCommand(npmContext, [upload])}\`.`,
  });
}

export async function askForCode(npmContext: NpmContext, context: WorkContext, { id }: Upload): Promise<void> {
  // npm knows every way to ask. With many packages it would ask at each, where one code of ours serves them all.
  if (context.hasTerminal && npmContext.uploads.length === 1 && !npmContext.npmAsks) {
    npmContext.npmAsks = true;
    return;
  }
  const message = `One-time code for ${id} (leave it empty to use a passkey)`;
  const answer = context.hasTerminal ? await context.ask({ name: 'otp', kind: 'secret', message }) : undefined;
  if (typeof answer !== 'string') {
    const need = npmContext.code ? 'the one-time code is wrong or has expired' : 'the registry wants a one-time code';
    throw new Pause(`${need} for ${id}`, {
      advice: 'Run `foundry resume --otp <code>`, or `foundry resume` on a terminal to use a passkey.',
    });
  }
  const value = answer.replace(/\s/g, '');
  npmContext.code = value ? { value, hasWorked: false } : undefined;
  npmContext.npmAsks = !value;
  keepSecret(value);
}

export async function explain(
  npmContext: NpmContext,
  { upload, route }: PreparedUpload,
  fault: Fault,
): Promise<Problem> {
  const { kind, message, retryAfterMs } = fault;
  const rights = (await usesTrustedPublishing(npmContext.tools))
    ? `the package's trusted publisher does not allow \`npm ${npmContext.options.stage ? 'stage ' : ''}publish\``
    : "the token's rights are too narrow";
  const advice: Partial<Record<Fault['kind'], string>> = {
    login: loginAdvice(npmContext, route),
    'not-highest': 'A higher version is published. Set "distTag": to "latest" to move that back, or to another name.',
    refused: `Fix the cause: often this user may not publish the package, or ${rights}.`,
    transient: 'Wait until the registry works again.',
  };
  return new Problem(npmContext.options.workspaces ? `${upload.name}: ${message}` : message, {
    advice: advice[kind] ?? 'Fix what was reported.',
    transient: kind === 'transient',
    retryAfterMs,
  });
}
