import { createHash } from 'node:crypto';
import type { Registry } from '../../test/support/registry.ts';
import { onEveryCore } from './cores.ts';
import { KINDS, type Kind, prepare } from './kill-story.ts';
import { type Kill, runTrial, type Tally } from './kill-trial.ts';

/** Kills real releases at random moments, and prints how many the same command then finished. Says whether all were. */
export async function soakKills(verdaccio: Registry, kills: number, seed: string): Promise<boolean> {
  const rows: { kind: Kind; tally: Tally | undefined }[] = [];
  /** How long an undisturbed release lasts, with the machine as busy as it is in the trials. */
  const lasts = new Map<Kind, number>();
  for (const kind of KINDS) await onEveryCore(async () => void lasts.set(kind, await timeRelease(verdaccio, kind)));
  let [trials, running] = [0, 0];
  await onEveryCore(async () => {
    while (rows.length + running < kills) {
      const trial = trials++;
      const kind = KINDS[trial % KINDS.length]!;
      running++;
      const tally = await killOnce(verdaccio, kind, `${seed} ${trial}`, lasts.get(kind)!);
      running--;
      // A release that ended before its kill proves nothing, and does not count.
      if (tally?.killed !== false && rows.push({ kind, tally }) % 25 === 0)
        console.error(`${rows.length} of ${kills} kills`);
    }
  });

  console.log(
    `Seed ${seed}: ${rows.filter(({ tally }) => tally).length} of ${rows.length} killed releases were finished correctly.\n`,
  );
  console.log('| release | killed | finished | killed again | had ended | had to wait | left a lock file of git |');
  console.log('| --- | --: | --: | --: | --: | --: | --: |');
  for (const kind of KINDS) {
    const own = rows.filter((row) => row.kind === kind);
    const counts = (['killed', 'killedAgain', 'hadEnded', 'waited', 'gitLocks'] as const).map(
      (key) => own.filter(({ tally }) => tally?.[key]).length,
    );
    console.log(`| ${[kind, own.length, ...counts].join(' | ')} |`);
  }
  return rows.every(({ tally }) => tally);
}

async function timeRelease(verdaccio: Registry, kind: Kind): Promise<number> {
  const story = await prepare(kind, verdaccio);
  const place = story.nextPlace();
  const began = performance.now();
  await story.box.foundry(story.command, place);
  const lastsMs = performance.now() - began;
  await story.assertFinished(place).finally(story.dispose);
  return lastsMs;
}

/** Gives nothing where the release was not finished correctly. */
async function killOnce(verdaccio: Registry, kind: Kind, seed: string, lastsMs: number): Promise<Tally | undefined> {
  const random = (what: string) => createHash('sha256').update(`${seed} ${what}`).digest().readUInt32BE() / 2 ** 32;
  const kill = (which: string): Kill => ({ afterMs: random(which) * lastsMs, group: random(`${which} group`) < 0.5 });
  const story = await prepare(kind, verdaccio);
  try {
    return await runTrial(story, kill('first'), random('again') < 0.5 ? kill('second') : undefined);
  } catch (error) {
    console.error(`Trial ${seed} (${kind}) was not finished correctly:`, error);
    return undefined;
  } finally {
    story.dispose();
  }
}
