// npm run soak -- [--stories <n>] [--kills <n>] [--seed <n>]. With neither count, it runs 500 of each.
import { randomInt } from 'node:crypto';
import { parseArgs } from 'node:util';
import { startRegistry } from '../../test/support/registry.ts';
import { soakKills } from './kills.ts';
import { soakStories } from './stories.ts';

const { values } = parseArgs({
  options: { stories: { type: 'string' }, kills: { type: 'string' }, seed: { type: 'string' } },
});
const byDefault = values.stories || values.kills ? 0 : 500;
const [stories, kills] = [Number(values.stories ?? byDefault), Number(values.kills ?? byDefault)];
if (![stories, kills].every((amount) => Number.isInteger(amount) && amount >= 0) || stories + kills === 0)
  throw new Error('--stories and --kills take whole numbers, and one of them must be above 0');
const seed = values.seed ?? String(randomInt(1e6));

const verdaccio = await startRegistry();
try {
  const storiesHeld = stories === 0 || (await soakStories(verdaccio, stories, seed));
  const killsHeld = kills === 0 || (await soakKills(verdaccio, kills, seed));
  process.exitCode = storiesHeld && killsHeld ? 0 : 1;
} finally {
  await verdaccio.stop();
}
