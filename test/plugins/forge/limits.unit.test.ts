import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rateLimit } from '../../../src/plugins/forge/api-errors.ts';
import { plainName } from '../../../src/plugins/forge/assets.ts';
import { fitNotes } from '../../../src/plugins/forge/notes-limit.ts';
import { isAhead } from '../../../src/plugins/forge/versions.ts';

const SEEDED = { seed: 6, numRuns: 300 };

test('notes always fit, and are whole where they can be', () => {
  const lines = fc.array(fc.oneof(fc.string({ unit: 'grapheme', maxLength: 60 }), fc.constant('```')), {
    maxLength: 30,
  });
  const property = fc.property(lines, fc.integer({ min: 100, max: 400 }), (parts, most) => {
    const notes = parts.join('\n');
    const fitted = fitNotes(notes, { most, unit: 'bytes' });
    expect(Buffer.byteLength(fitted)).toBeLessThanOrEqual(most);
    expect(Buffer.from(fitted).toString()).toBe(fitted);
    expect(fitted === notes).toBe(Buffer.byteLength(notes) <= most);
  });
  fc.assert(property, SEEDED);
});

test('notes are cut between lines, and an open code block is closed', () => {
  const notes = `# Notes\n\`\`\`js\n${'some code\n'.repeat(50)}\`\`\`\n`;
  expect(fitNotes(notes, { most: 200, unit: 'characters' })).toMatch(/\nsome code\n```\n\n\*These notes were cut/);
  expect(fitNotes('語'.repeat(200), { most: 200, unit: 'characters' })).toHaveLength(200);
});

test('an asset gets a name that the forge leaves alone', () => {
  const names = ['tool_1.2.0+x-64.tar.gz', 'Café (x64).zip', '.env', '語.zip'];
  expect(names.map(plainName)).toEqual(['tool_1.2.0+x-64.tar.gz', 'Cafe.x64.zip', 'default.env', 'default.zip']);
  const property = fc.property(fc.string({ unit: 'grapheme' }), (name) => {
    expect(plainName(name)).toMatch(/^[\w+-]+(\.[\w+-]+)*$/);
    expect(plainName(plainName(name))).toBe(plainName(name));
  });
  fc.assert(property, SEEDED);
});

test('only a higher stable version of the same thing makes a release a backport', () => {
  const tags = ['v2.0.0', '2.0.0', 'v1.1.0', 'v2.0.0-rc.1', 'nightly', 'core@2.0.0', 'cli@3.0.0'];
  const ahead = (tag: string, name?: string) => tags.filter((other) => isAhead(other, { tag, name, version: '1.2.0' }));
  expect(ahead('v1.2.0')).toEqual(['v2.0.0', '2.0.0']);
  expect(ahead('core@1.2.0', 'core')).toEqual(['core@2.0.0']);
});

test("a rate limit lasts as long as the forge says, by the forge's clock", () => {
  const limit = (status: number, headers: Record<string, string>, message = '') =>
    rateLimit(
      { hostname: 'forge', repository: '' },
      { status, headers, body: Buffer.from(JSON.stringify({ message })) },
    );
  const date = new Date(1_000_000).toUTCString();
  expect(limit(403, { 'retry-after': '3' })?.retryAfterMs).toBe(3000);
  expect(limit(403, { date, 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': '1030' })?.retryAfterMs).toBe(30_000);
  expect(limit(429, { date, 'ratelimit-remaining': '0', 'ratelimit-reset': '1005' })?.retryAfterMs).toBe(5000);
  expect(limit(403, {}, 'You have exceeded a secondary rate limit')?.retryAfterMs).toBe(60_000);
  expect(limit(429, {})?.transient).toBe(true);
  expect(limit(403, { 'x-ratelimit-remaining': '9', 'x-ratelimit-reset': '1030' }, 'Forbidden')).toBeUndefined();
});
