import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dependencyLevels } from '../../src/versioning/dependency-levels.ts';

const order = (needs: Record<string, string[]>) => dependencyLevels(new Map(Object.entries(needs)));

test('a package comes after all that it needs, and outsiders are ignored', () => {
  expect(order({ app: ['ui', 'core'], ui: ['core', 'react'], core: [], lone: ['lone'] })).toEqual({
    levels: [['core', 'lone'], ['ui'], ['app']],
    cycles: [],
  });
});

test('the members of a cycle share a level', () => {
  expect(order({ app: ['hen'], hen: ['egg'], egg: ['hen', 'core'], core: [] })).toEqual({
    levels: [['core'], ['hen', 'egg'], ['app']],
    cycles: [['hen', 'egg']],
  });
});

test('a chain of 50,000 packages is ordered', () => {
  const chain = new Map(Array.from({ length: 50_000 }, (_, index) => [`p${index}`, [`p${index + 1}`]]));
  expect(dependencyLevels(chain).levels).toHaveLength(50_000);
});

test('in any graph, a need is in an earlier level unless it leads back', () => {
  const graphs = fc.array(fc.array(fc.nat(7).map(String), { maxLength: 3 }), { minLength: 8, maxLength: 8 });
  const property = fc.property(graphs, (lists) => {
    const needs = new Map(lists.map((list, index) => [String(index), list]));
    const reached = (start: string) => {
      const seen = new Set([start]);
      for (const name of seen) for (const need of needs.get(name)!) seen.add(need);
      return seen;
    };
    const { levels } = dependencyLevels(needs);
    const levelOf = (name: string) => levels.findIndex((level) => level.includes(name));
    expect(levels.flat().sort()).toEqual([...needs.keys()]);
    for (const [name, list] of needs) {
      for (const need of list) expect(Math.sign(levelOf(name) - levelOf(need))).toBe(reached(need).has(name) ? 0 : 1);
    }
  });
  fc.assert(property, { seed: 7, numRuns: 300 });
});
