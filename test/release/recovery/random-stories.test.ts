import { expect, test } from 'vitest';
import { playStory } from '../../support/random-stories/story.ts';
import { sharedRegistry } from '../../support/registry.ts';

// `npm run soak` plays hundreds more.
test.for(Array.from({ length: 24 }, (_none, index) => `test-${index}`))(
  'story %s: whatever the user does between two runs, only the release goes public',
  async (seed) => {
    await expect(playStory(await sharedRegistry(), seed)).resolves.toMatch(/finished|aborted/);
  },
);
