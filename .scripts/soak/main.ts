// npm run soak -- [--kills <n>] [--seed <n>]
import { createHash, randomInt } from 'node:crypto';
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { startRegistry } from '../../test/support/registry.ts';
import { KINDS, type Kind, prepare } from './story.ts';
import { type Kill, runTrial, type Tally } from './trial.ts';

const { values } = parseArgs({ options: { kills: { type: 'string', default: '500' }, seed: { type: 'string' } } });
const [kills, seed] = [Number(values.kills), values.seed ?? String(randomInt(1e6))];
if (!Number.isInteger(kills) || kills < 1) throw new Error('--kills takes a whole number above 0');

const verdaccio = await startRegistry();
const rows: { kind: Kind; tally: Tally | undefined }[] = [];
/** How long an undisturbed release lasts, with the machine as busy as it is in the trials. */
const lasts = new Map<Kind, number>();
let [trials, running] = [0, 0];
try {
  for (const kind of KINDS) await onEveryCore(() => timeRelease(kind));
  await onEveryCore(async () => {
    while (rows.length + running < kills) await killOnce(trials++);
  });
} finally {
  await verdaccio.stop();
}

console.log(
  `Seed ${seed}: ${rows.filter(({ tally }) => tally).length} of ${rows.length} killed releases ended whole.\n`,
);
console.log('| release | killed | whole | killed again | had ended | had to wait | left a lock file of git |');
console.log('| --- | --: | --: | --: | --: | --: | --: |');
for (const kind of KINDS) {
  const own = rows.filter((row) => row.kind === kind);
  const counts = (['killed', 'killedAgain', 'hadEnded', 'waited', 'gitLocks'] as const).map(
    (key) => own.filter(({ tally }) => tally?.[key]).length,
  );
  console.log(`| ${[kind, own.length, ...counts].join(' | ')} |`);
}
process.exitCode = rows.every(({ tally }) => tally) ? 0 : 1;

function onEveryCore(work: () => Promise<void>): Promise<unknown> {
  return Promise.all(Array.from({ length: availableParallelism() }, work));
}

async function timeRelease(kind: Kind): Promise<void> {
  const story = await prepare(kind, verdaccio);
  const place = story.nextPlace();
  const began = performance.now();
  await story.box.foundry(story.command, place);
  lasts.set(kind, performance.now() - began);
  await story.assertWhole(place).finally(story.dispose);
}

async function killOnce(trial: number): Promise<void> {
  running++;
  const kind = KINDS[trial % KINDS.length]!;
  const random = (what: string) =>
    createHash('sha256').update(`${seed} ${trial} ${what}`).digest().readUInt32BE() / 2 ** 32;
  const kill = (which: string): Kill => ({
    afterMs: random(which) * lasts.get(kind)!,
    group: random(`${which} group`) < 0.5,
  });
  const story = await prepare(kind, verdaccio);
  try {
    const tally = await runTrial(story, kill('first'), random('again') < 0.5 ? kill('second') : undefined);
    // A release that ended before its kill proves nothing, and does not count.
    if (tally.killed) rows.push({ kind, tally });
    if (tally.killed && rows.length % 25 === 0) console.error(`${rows.length} of ${kills}`);
  } catch (error) {
    console.error(`Trial ${trial} (${kind}) did not end whole:`, error);
    rows.push({ kind, tally: undefined });
  } finally {
    story.dispose();
    running--;
  }
}
