import fc from 'fast-check';
import { stringify } from 'smol-toml';
import { expect, test } from 'vitest';
import { decodeTextFile } from '../../src/edits/text-file.ts';
import { parseToml } from '../../src/edits/toml.ts';

const parse = (text: string) => parseToml(decodeTextFile('a.toml', Buffer.from(text)));

test('every string is found, with its path and its place between the quotes', () => {
  const text = [
    'a . "b.c" = \'C:\\\' # "no" [string]',
    'when = 1979-05-27 07:32:00.5',
    'list = [ 1.5, ["x"], { k = "y", e = {}, z = [] }, # ]',
    '  "q\\"", ]',
    '[[pkg]]',
    '[[pkg]]',
    "doc = '''",
    "[not.a.table]''''",
    '[[pkg.dep]]',
    '[pkg.dep.source]',
    '1.2 = { on = "",',
    '  lines = """a""" }',
  ].join('\r\n');
  expect(parse(text).strings.map(({ path, value, start, end }) => [path, value, text.slice(start, end)])).toEqual([
    [['a', 'b.c'], 'C:\\', 'C:\\'],
    [['list', 1, 0], 'x', 'x'],
    [['list', 2, 'k'], 'y', 'y'],
    [['list', 3], 'q"', 'q\\"'],
    [['pkg', 1, 'doc'], "[not.a.table]'", "\r\n[not.a.table]'"],
    [['pkg', 1, 'dep', 0, 'source', '1', '2', 'on'], '', ''],
    [['pkg', 1, 'dep', 0, 'source', '1', '2', 'lines'], 'a', 'a'],
  ]);
});

test('the strings that are found are those of the parsed data', () => {
  const key = fc.string({ unit: fc.constantFrom(...'ab1."# [=') });
  const { table } = fc.letrec((tie) => ({
    table: fc.dictionary(key, tie('value'), { maxKeys: 3 }),
    value: fc.oneof({ maxDepth: 4 }, fc.string(), fc.integer(), tie('table'), fc.array(tie('value'), { maxLength: 3 })),
  }));
  const stringsOf = (value: unknown, path: string[]): string[] =>
    typeof value === 'string'
      ? [JSON.stringify([path, value])]
      : Object.entries(value as object).flatMap(([name, item]) => stringsOf(item, [...path, name]));
  fc.assert(
    fc.property(table, (data) => {
      const found = parse(stringify(data)).strings.map(({ path, value }) => JSON.stringify([path.map(String), value]));
      expect(found.sort()).toEqual(stringsOf(data, []).sort());
    }),
    { seed: 2026, numRuns: 300 },
  );
});
