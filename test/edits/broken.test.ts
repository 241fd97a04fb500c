import { truncateSync } from 'node:fs';
import { expect, test } from 'vitest';
import { editText, readTextFile } from '../../src/edits/text-file.ts';
import { plugin as cargo } from '../../src/plugins/cargo/index.ts';
import { plugin as files } from '../../src/plugins/files/index.ts';
import { plannedEdits, refusalOf } from '../support/ecosystems/bump.ts';
import { crate } from '../support/ecosystems/cargo-registry.ts';
import { sandbox } from '../support/testing.ts';

const CONFLICT = '<<<<<<< HEAD\na\n=======\nb\n>>>>>>> other\n';
const MEBIBYTE = 2 ** 20;

test.for<[string, string, string | Buffer, RegExp]>([
  ['a missing comma', 'a.json', '{\n"a": 1\n"version": "1.0.0"}', /line 3: not valid JSON \(comma expected\)/],
  ['a key given twice', 'a.json', '{"version": "1.0.0",\r\n"version": "1.0.1"}', /line 2: .*already on line 1/],
  ['curly quotes', 'a.json', '{\n“version”: "1.0.0"}', /line 2: .*“/],
  ['nothing in it', 'a.json', '', /line 1: .*the file is empty/],
  ['a merge conflict', 'a.json', `{\n${CONFLICT}}`, /line 2: a merge conflict/],
  ['deep nesting', 'a.json', '['.repeat(100_000), /line 1: nested more than 200/],
  ['a tab as indent', 'a.yaml', 'a:\n\tb: 1\n', /line 2: not valid YAML \(tabs/],
  ['a key given twice', 'a.yaml', 'version: 1.0.0\nversion: 1.0.1\n', /line 2: .*already on line 1/],
  ['deep nesting', 'a.yaml', `a: ${'['.repeat(100_000)}`, /line 1: nested more than 200/],
  ['too much in it', 'a.yaml', `a: ${'x'.repeat(11 * MEBIBYTE)}`, /too large.*limit for YAML is 10 MiB/],
  ['an open string', 'a.toml', 'a = 1\nversion = "1.0.0\n', /line 2: not valid TOML/],
  ['a key given twice', 'a.toml', 'version = "1.0.0"\nversion = "1.0.1"\n', /line 2: not valid TOML/],
  ['deep nesting', 'a.toml', `a = ${'['.repeat(100_000)}`, /line 1: nested more than 200/],
  ['deep dotted keys', 'a.toml', `${'a.'.repeat(50_000)}a = 1`, /line 1: nested more than 200/],
  ['too much in it', 'a.toml', `a = "${'x'.repeat(11 * MEBIBYTE)}"`, /too large.*limit for TOML is 10 MiB/],
  ['binary content', 'a.json', Buffer.from([0x89, 0x50, 0x0a, 0, 0, 0, 0x0d]), /line \d: .*(not text|UTF-16)/],
])('%s in %s is refused with its place and cause', async ([, path, content, cause]) => {
  const refusal = await refusalOf(files, { [path]: content }, { files: [{ path, key: 'version' }] });
  expect(refusal.startsWith(path), refusal).toBe(true);
  expect(refusal).toMatch(cause);
});

test('a file beyond the limit is refused unread', async () => {
  const box = await sandbox({ big: '' });
  truncateSync(box.path('big'), 257 * MEBIBYTE);
  expect(() => readTextFile(box.path('big'))).toThrow(/257 MiB, and the limit for a file is 256 MiB/);
});

test('text that Latin-1 cannot hold is refused, not garbled', async () => {
  const box = await sandbox({ old: Buffer.from('café\n', 'latin1') });
  const file = readTextFile(box.path('old'))!;
  expect(editText(file, [{ start: 0, end: 0, text: '€' }]).after[0]).toBe(0x80);
  expect(() => editText(file, [{ start: 5, end: 5, text: '語' }])).toThrow(/line 2: the new text has "語"/);
});

test('a lock file of 50 MB is edited', async () => {
  const foreign = `[[package]]\nname = "other"\nversion = "1.0.0"\nsource = "registry+${'x'.repeat(200)}"\n\n`.repeat(
    100_000,
  );
  const lock = (version: string): Buffer =>
    Buffer.from(`${foreign}[[package]]\nname = "app"\nversion = "${version}"\n\n${foreign}`);
  const box = await sandbox({ ...crate('.', 'app'), 'Cargo.lock': lock('1.0.0') });
  const [, edit] = await plannedEdits(cargo, box.project, {}, '1.1.0');
  expect(edit?.after.length).toBeGreaterThan(50e6);
  expect(edit?.after.equals(lock('1.1.0'))).toBe(true);
});
