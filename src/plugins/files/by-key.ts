import { extname } from 'node:path';
import { problemAt } from '../../edits/broken-file.ts';
import { type FoundString, findJsonStrings } from '../../edits/json.ts';
import type { TextFile } from '../../edits/text-file.ts';
import { Problem } from '../../system/problem.ts';
import { VERSION } from '../kit/detection-templates.ts';
import type { FileEntry } from './options.ts';
import { findXmlTexts } from './xml.ts';

type Format = NonNullable<FileEntry['format']>;
type Key = NonNullable<FileEntry['key']>;

const FORMATS: Record<string, Format> = {
  '.json': 'json',
  '.jsonc': 'json',
  '.yaml': 'yaml',
  '.yml': 'yaml',
  '.cff': 'yaml',
  '.toml': 'toml',
  '.xml': 'xml',
};
// A `v` or a range's operator stays.
const PREFIXED_VERSION = new RegExp(`^((?:[\\^~]|>?=)? ?v?)(${VERSION}|\\d+)$`);

/** The versions under a key, each without its prefix. */
export async function findByKey(file: TextFile, key: Key, format = formatOf(file)): Promise<FoundString[]> {
  const steps =
    typeof key === 'string'
      ? key
          .replace(/\[(\d+|\*)\]/g, '.$1')
          .replace(/^\./, '')
          .split('.')
      : key.map(String);
  const wanted = (path: FoundString['path']): boolean =>
    (path.length === steps.length && steps.every((step, index) => step === '*' || step === String(path[index]))) ||
    path.join('.') === key;
  const found = await findStrings(file, format, wanted, steps[0]);
  if (found.length === 0) {
    throw new Problem(`${file.path} has no version at the key "${steps.join('.')}".`, {
      advice: 'Fix the `key`, or put the current version there, in quotes.',
    });
  }
  return found.map((one) => {
    const [, prefix, value] = one.value.match(PREFIXED_VERSION) ?? [];
    if (prefix !== undefined && value !== undefined) {
      return { ...one, value, start: one.start + (file.text.startsWith(prefix, one.start) ? prefix.length : 0) };
    }
    if (one.value === '') return one;
    const advice = 'Put the current version there, or use a `pattern` for a version inside other text.';
    throw problemAt(file, one.start, `the value of "${one.path.join('.')}" is not a version`, advice);
  });
}

/** The key that leads to the value at an offset. A place in a list has none, as items come and go. */
export async function keyAt(file: TextFile, offset: number): Promise<Key | undefined> {
  const format = FORMATS[extname(file.path).toLowerCase()];
  const all = format ? await findStrings(file, format, () => true, undefined) : [];
  const path = all.find(({ start, end }) => start <= offset && offset < end)?.path;
  if (!path?.every((step) => typeof step === 'string' && step !== '*')) return undefined;
  return path.every((step) => /^[\w@/-]+$/.test(String(step))) ? path.join('.') : [...path];
}

async function findStrings(
  file: TextFile,
  format: Format,
  wanted: (path: FoundString['path']) => boolean,
  topKey: string | undefined,
): Promise<FoundString[]> {
  if (format === 'json') return findJsonStrings(file, wanted);
  if (format === 'xml') return findXmlTexts(file).filter(({ path }) => wanted(path));
  if (format === 'yaml') return (await import('../../edits/yaml.ts')).findYamlStrings(file, wanted, topKey);
  return (await import('../../edits/toml.ts')).parseToml(file).strings.filter(({ path }) => wanted(path));
}

function formatOf({ path, text }: TextFile): Format {
  const format = FORMATS[extname(path).toLowerCase()] ?? (/^\s*\{/.test(text) ? 'json' : undefined);
  if (format) return format;
  throw new Problem(`The name ${path} does not tell its format.`, {
    advice: 'Add "format" ("json", "yaml", "toml" or "xml") to its entry, or use a `pattern`.',
  });
}
