import { readFileSync } from 'node:fs';
import type { WorkContext } from '../../kit/plugin.ts';
import type { Fault, Outcome } from '../client/faults.ts';
import type { NpmContext } from '../context.ts';
import { LIFECYCLES, scriptsOf } from '../pack/lifecycle.ts';
import { factsOf, record, type UploadFacts } from './facts.ts';
import type { PreparedUpload } from './prepared-upload.ts';
import { askForCode, explain, settleTaken } from './refusals.ts';
import { sourceCommit } from './verdict.ts';
import { needsNpm, sendWithNpm } from './with-npm.ts';

const REQUESTS_AT_ONCE = 12;
const PROCESSES_AT_ONCE = 4;

/** Sends until the registry has accepted every upload, asking for one-time codes as they are needed. */
export async function send(
  npmContext: NpmContext,
  context: WorkContext,
  uploads: readonly PreparedUpload[],
): Promise<void> {
  for (let left = uploads; left.length > 0; ) {
    // A wrong code is tried once, and only one npm can have the terminal.
    const round = npmContext.npmAsks || npmContext.code?.hasWorked === false ? left.slice(0, 1) : left;
    const before = new Map(round.map((prepared) => [prepared, factsOf(npmContext, context, prepared.upload)]));
    await record(
      npmContext,
      context,
      round.map((prepared) => [prepared.upload, opened(npmContext, prepared, before.get(prepared))]),
    );
    const outcomes = await sendRound(npmContext, context, round);
    await record(
      npmContext,
      context,
      round.map((prepared) => [prepared.upload, closed(npmContext, outcomes.get(prepared), before.get(prepared))]),
    );
    const faults = round.flatMap((prepared): [PreparedUpload, Fault][] => {
      const outcome = outcomes.get(prepared);
      return outcome && outcome.kind !== 'accepted' ? [[prepared, outcome]] : [];
    });
    const failure = faults.find(([, { kind }]) => kind !== 'taken' && kind !== 'needs-code');
    if (failure) throw await explain(npmContext, ...failure);
    for (const [prepared, fault] of faults.filter(([, { kind }]) => kind === 'taken')) {
      await settleTaken(npmContext, context, prepared.upload, fault);
    }
    const needsCode = faults.find(([, { kind }]) => kind === 'needs-code');
    if (needsCode) await askForCode(npmContext, context, needsCode[0].upload);
    else if (npmContext.code) npmContext.code.hasWorked = true;
    left = left.filter((prepared) => (outcomes.get(prepared)?.kind ?? 'needs-code') === 'needs-code');
  }
}

function opened(
  { workspace }: NpmContext,
  { upload, distTag, shasum }: PreparedUpload,
  before: UploadFacts = {},
): UploadFacts {
  return {
    state: 'open',
    distTag,
    shasums: [...new Set([...(before.shasums ?? []), shasum])],
    scriptsLeft: scriptsOf(upload.member, LIFECYCLES[workspace.client.id].afterUpload),
  };
}

/** A clear refusal says nothing about an earlier try, so what was known of that one holds. */
function closed({ options }: NpmContext, outcome: Outcome | undefined, { state }: UploadFacts = {}): UploadFacts {
  if (outcome?.kind === 'accepted') return { state: options.stage ? 'staged' : 'accepted', stageId: outcome.stageId };
  return { state: outcome?.kind === 'transient' || outcome?.kind === 'other' ? 'open' : (state ?? 'refused') };
}

/** Side by side. After a fault it starts no more, and lets the others end. */
async function sendRound(
  npmContext: NpmContext,
  context: WorkContext,
  uploads: readonly PreparedUpload[],
): Promise<Map<PreparedUpload, Outcome>> {
  const gitHead = await sourceCommit(npmContext, context);
  const byNpm = await Promise.all(uploads.map(({ route }) => needsNpm(npmContext, route)));
  const queue = [...uploads.entries()];
  const outcomes = new Map<PreparedUpload, Outcome>();
  const work = async (): Promise<void> => {
    for (let next = queue.shift(); next; next = queue.shift()) {
      const [index, prepared] = next;
      let outcome: Outcome | undefined;
      try {
        outcome = await (byNpm[index] ? sendWithNpm : sendDirectly)(npmContext, context, prepared, gitHead);
        outcomes.set(prepared, outcome);
      } finally {
        if (outcome?.kind !== 'accepted') queue.length = 0;
      }
    }
  };
  const width = byNpm.includes(true) ? PROCESSES_AT_ONCE : REQUESTS_AT_ONCE;
  for (const end of await Promise.allSettled(Array.from({ length: width }, work))) {
    if (end.status === 'rejected') throw end.reason;
  }
  return outcomes;
}

async function sendDirectly(
  { tools, code }: NpmContext,
  context: WorkContext,
  { upload, path, tarball, route: { registry }, distTag, access }: PreparedUpload,
  gitHead: string | undefined,
): Promise<Outcome> {
  if (!registry.hasCredentials) return { kind: 'login', message: `you are not logged in to ${registry.url}` };
  const { publishDocument } = await import('../client/document.ts');
  const document = await publishDocument({
    ...upload,
    bytes: readFileSync(path),
    tarball,
    registryUrl: registry.url,
    distTag,
    access,
    gitHead,
    npmVersion: await tools.npmVersion(),
  });
  context.announce(`upload ${upload.id} to ${registry.url} as ${distTag}`);
  return registry.publish(document, code?.value, context.signal);
}
