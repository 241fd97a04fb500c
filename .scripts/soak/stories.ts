import { playStory } from '../../test/support/random-stories/story.ts';
import type { Registry } from '../../test/support/registry.ts';
import { onEveryCore } from './cores.ts';

/** Plays seeded stories of a release that stops and goes on, and prints how they ended. Says whether all held. */
export async function soakStories(verdaccio: Registry, stories: number, seed: string): Promise<boolean> {
  const endings: string[] = [];
  let next = 0;
  await onEveryCore(async () => {
    while (next < stories) {
      const ending = await playStory(verdaccio, `${seed}-${next++}`).catch((error: Error) => {
        console.error(error.message);
        return 'went wrong';
      });
      if (endings.push(ending) % 25 === 0) console.error(`${endings.length} of ${stories} stories`);
    }
  });
  const held = endings.filter((ending) => ending !== 'went wrong').length;
  const counts = [...new Set(endings)]
    .sort()
    .map((ending) => `${endings.filter((one) => one === ending).length} ${ending}`);
  console.log(`Seed ${seed}: ${held} of ${stories} stories held (${counts.join(', ')}).\n`);
  return held === stories;
}
