import { stringify } from 'yaml';
import type { Replacement, TextFile } from '../../../../edits/text-file.ts';
import type { CatalogChange, Change } from './change.ts';
import { outline } from './outline.ts';

/** pnpm-lock.yaml holds no version of ours, but each range as a `specifier`. */
export function pnpmLock(
  file: TextFile,
  changes: readonly Change[],
  catalogs: readonly CatalogChange[],
): Replacement[] {
  const ranges = new Map(
    changes.flatMap(({ place, ranges }) =>
      ranges.map(({ field, key, from, to }) => {
        // A peer that pnpm installs by itself is listed among the dependencies.
        const section = field === 'peerDependencies' ? 'dependencies' : field;
        return [['importers', place, section, key, 'specifier', from].join('\0'), to] as const;
      }),
    ),
  );
  for (const { catalog, key, from, to } of catalogs)
    ranges.set(['catalogs', catalog, key, 'specifier', from].join('\0'), to);
  return outline(file).flatMap(({ path, value }) => {
    const to = path.at(-1) === 'specifier' ? ranges.get([...path, value.text].join('\0')) : undefined;
    return to === undefined ? [] : { ...value, text: stringify(to, { singleQuote: true }).trimEnd() };
  });
}
