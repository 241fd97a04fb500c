import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Problem } from '../system/problem.ts';
import { type Family, familyOf, livingMembers } from '../system/process-family.ts';
import { isAlive, type ProcessIdentity, processSpace } from '../system/process-table.ts';
import { unwritable } from './journal.ts';

export interface Lock {
  /** A killed run had left its claim behind. */
  readonly followsKilledRun: boolean;
  /** Notes a command's processes, so that no run starts beside them should this one be killed. */
  track(id: string, family: Family | undefined): void;
  release(): void;
}

/** The first line of a claim's file. Each further line is news of a command: its id, and its family while it runs. */
type Claim = { owner?: ProcessIdentity; space: string };
type FoundClaim = Claim & { commands: Family[]; path: string; alive: boolean };

const HEARTBEAT_MS = 5000;
// Where we cannot see the owner's processes (another machine or container), its silence tells.
const SILENCE_MS = 30_000;
const ORPHAN_WAIT_MS = 3000;

/**
 * Every run files a claim of its own and then looks for others. Nobody takes over another's file,
 * so two runs that find the same stale claim cannot both win.
 */
export async function takeLock(folder: string): Promise<Lock> {
  const path = join(folder, `${randomUUID()}.lock`);
  const file = (): void => fileClaim(folder, path, { owner: familyOf(process.pid).head, space: processSpace() });
  const withdraw = (): void => fs.rmSync(path, { force: true });

  const stale = await outlastRivals(folder, path, file, withdraw);
  try {
    await outlastOrphans(stale);
  } catch (error) {
    withdraw();
    throw error;
  }
  for (const claim of stale) fs.rmSync(claim.path, { force: true });

  const heartbeat = setInterval(() => fs.utimes(path, new Date(), new Date(), () => undefined), HEARTBEAT_MS).unref();
  let held = true;
  return {
    followsKilledRun: stale.length > 0,
    track(id, family) {
      try {
        if (held) fs.appendFileSync(path, `\n${JSON.stringify({ id, family })}`);
      } catch (error) {
        // Only the note before the start must be there: the others merely sharpen it.
        if (family && !family.head) throw unwritable(folder, error);
      }
    },
    release() {
      held = false;
      clearInterval(heartbeat);
      withdraw();
    },
  };
}

export function isLocked(folder: string): boolean {
  return readClaims(folder).some(({ alive }) => alive);
}

async function outlastRivals(
  folder: string,
  own: string,
  file: () => void,
  withdraw: () => void,
): Promise<FoundClaim[]> {
  for (let triesLeft = 2; ; triesLeft--) {
    file();
    const others = readClaims(folder).filter(({ path }) => path !== own);
    const rival = others.find(({ alive }) => alive);
    if (!rival) return others;
    withdraw();
    if (triesLeft === 0) {
      const where = rival.space === processSpace() ? '' : ` on ${rival.space}`;
      throw new Problem(`Another foundry is running in this project (process ${rival.owner?.pid}${where}).`, {
        advice: 'Wait for it to end. `foundry status` shows how far it is.',
      });
    }
    // Two runs that start together see each other; after a random wait, one is first.
    await sleep(Math.random() * 60);
  }
}

async function outlastOrphans(stale: readonly FoundClaim[]): Promise<void> {
  const families = stale.filter(({ space }) => space === processSpace()).flatMap(({ commands }) => commands);
  for (const deadline = Date.now() + ORPHAN_WAIT_MS; ; await sleep(50)) {
    const orphans = families.flatMap((family) => livingMembers(family));
    if (orphans.length === 0) return;
    if (Date.now() < deadline) continue;
    const names = orphans.map(({ name, pid }) => `${name} (process ${pid})`).join(', ');
    throw new Problem(`An earlier foundry was killed, and its step is still running: ${names}.`, {
      advice: `Wait for it to end, or stop it with \`kill ${orphans.map(({ pid }) => pid).join(' ')}\`. Then try again.`,
    });
  }
}

function fileClaim(folder: string, path: string, claim: Claim): void {
  try {
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(`${path}.draft`, JSON.stringify(claim));
    fs.renameSync(`${path}.draft`, path);
  } catch (error) {
    fs.rm(`${path}.draft`, () => undefined);
    throw unwritable(folder, error);
  }
}

function readClaims(folder: string): FoundClaim[] {
  const names = fs.existsSync(folder) ? fs.readdirSync(folder).filter((name) => name.endsWith('.lock')) : [];
  return names.map((name) => {
    const path = join(folder, name);
    try {
      const [first = '', ...news] = fs.readFileSync(path, 'utf8').split('\n');
      const claim: Claim = JSON.parse(first);
      const visible = claim.space === processSpace();
      const alive = visible
        ? claim.owner !== undefined && isAlive(claim.owner)
        : Date.now() - fs.statSync(path).mtimeMs < SILENCE_MS;
      return { ...claim, commands: runningCommands(news), path, alive };
    } catch {
      // Withdrawn just now, or emptied by a power cut.
      return { space: '', commands: [], path, alive: false };
    }
  });
}

function runningCommands(news: readonly string[]): Family[] {
  const commands = new Map<string, Family | undefined>();
  for (const line of news) {
    try {
      const { id, family }: { id: string; family?: Family } = JSON.parse(line);
      commands.set(id, family);
    } catch {
      // Torn by a full disk: the line before it still holds.
    }
  }
  return [...commands.values()].flatMap((family) => family ?? []);
}
