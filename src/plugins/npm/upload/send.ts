import { readFileSync } from 'node:fs';
import type { WorkContext } from '../../kit/plugin.ts';
import type { Fault, Outcome } from '../client/faults.ts';
import type { NpmContext } from '../context.ts';
import { LIFECYCLES, scriptsOf } from '../pack/lifecycle.ts';
import { factsOf, record, type UploadFacts } from './facts.ts';
import type { Parcel } from './parcel.ts';
import { askForCode, explain, settleTaken } from './refusals.ts';
import { sourceCommit } from './verdict.ts';
import { needsNpm, sendWithNpm } from './with-npm.ts';

const REQUESTS_AT_ONCE = 12;
const PROCESSES_AT_ONCE = 4;

/** Uploads until the registry has accepted every parcel, asking for one-time codes as they are needed. */
export async function send(npmContext: NpmContext, context: WorkContext, parcels: readonly Parcel[]): Promise<void> {
  for (let left = parcels; left.length > 0; ) {
    // A wrong code is tried once, and only one npm can have the terminal.
    const round = npmContext.npmAsks || npmContext.code?.hasWorked === false ? left.slice(0, 1) : left;
    const before = new Map(round.map((parcel) => [parcel, factsOf(npmContext, context, parcel.upload)]));
    await record(
      npmContext,
      context,
      round.map((parcel) => [parcel.upload, opened(npmContext, parcel, before.get(parcel))]),
    );
    const outcomes = await sendRound(npmContext, context, round);
    await record(
      npmContext,
      context,
      round.map((parcel) => [parcel.upload, closed(npmContext, outcomes.get(parcel), before.get(parcel))]),
    );
    const faults = round.flatMap((parcel): [Parcel, Fault][] => {
      const outcome = outcomes.get(parcel);
      return outcome && outcome.kind !== 'accepted' ? [[parcel, outcome]] : [];
    });
    const failure = faults.find(([, { kind }]) => kind !== 'taken' && kind !== 'needs-code');
    if (failure) throw await explain(npmContext, ...failure);
    for (const [parcel, fault] of faults.filter(([, { kind }]) => kind === 'taken')) {
      await settleTaken(npmContext, context, parcel.upload, fault);
    }
    const needsCode = faults.find(([, { kind }]) => kind === 'needs-code');
    if (needsCode) await askForCode(npmContext, context, needsCode[0].upload);
    else if (npmContext.code) npmContext.code.hasWorked = true;
    left = left.filter((parcel) => (outcomes.get(parcel)?.kind ?? 'needs-code') === 'needs-code');
  }
}

function opened({ workspace }: NpmContext, { upload, distTag, shasum }: Parcel, before: UploadFacts = {}): UploadFacts {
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
  parcels: readonly Parcel[],
): Promise<Map<Parcel, Outcome>> {
  const gitHead = await sourceCommit(npmContext, context);
  const byNpm = await Promise.all(parcels.map(({ route }) => needsNpm(npmContext, route)));
  const queue = [...parcels.entries()];
  const outcomes = new Map<Parcel, Outcome>();
  const work = async (): Promise<void> => {
    for (let next = queue.shift(); next; next = queue.shift()) {
      const [index, parcel] = next;
      let outcome: Outcome | undefined;
      try {
        outcome = await (byNpm[index] ? sendWithNpm : sendDirectly)(npmContext, context, parcel, gitHead);
        outcomes.set(parcel, outcome);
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
  { upload, path, tarball, route: { registry }, distTag, access }: Parcel,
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
