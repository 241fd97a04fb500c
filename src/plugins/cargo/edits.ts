import { join } from 'node:path';
import satisfies from 'semver/functions/satisfies.js';
import { problemAt } from '../../edits/broken-file.ts';
import type { FileEdit } from '../../edits/file-edit.ts';
import type { FoundString } from '../../edits/json.ts';
import { editText, type Replacement, readTextFile, type TextFile } from '../../edits/text-file.ts';
import { findLockedPackages } from '../../edits/toml-lock.ts';
import { Problem } from '../../system/problem.ts';
import { folderOf, writtenRequirements } from './manifest.ts';
import type { Crate, Workspace } from './workspace.ts';

const ONE_COMPARISON = /^(\s*(?:[=^~]|>=)?\s*)(\d+(?:\.\d+){0,2})([-+][\w.+-]+)?\s*$/;

export function cargoEdits({ root, members, chosen }: Workspace, version: string): FileEdit[] {
  if (chosen.length === 0) {
    throw new Problem(`${root.file.path} has no crate with a version.`, {
      advice: 'Add `version` to [package], with the current version.',
    });
  }
  // A version that is inherited changes for all who inherit it.
  const bumped = members.filter((crate) => chosen.some((one) => one.version?.found === crate.version?.found));
  const folders = new Set(bumped.map(({ directory }) => directory));
  const manifests = [...new Set([root, ...members.map(({ manifest }) => manifest)])].map((manifest) => {
    const versions = bumped.flatMap((crate) =>
      crate.version?.manifest === manifest ? { ...crate.version.found, text: version } : [],
    );
    const requirements = writtenRequirements(manifest)
      .filter(({ directory }) => folders.has(directory))
      .map(({ requirement }) => ({ ...requirement, text: raiseRequirement(manifest.file, requirement, version) }));
    return editText(manifest.file, [...versions, ...requirements]);
  });
  const lock = readTextFile(join(folderOf(root), 'Cargo.lock'));
  return lock ? [...manifests, editText(lock, lockReplacements(lock, bumped, version))] : manifests;
}

/** In its own style: the same operator, and as many numbers. */
function raiseRequirement(file: TextFile, { value, start }: FoundString, version: string): string {
  const plain = version.replace(/\+.*/, '');
  const [, operator, numbers] = value.match(ONE_COMPARISON) ?? [];
  if (numbers !== undefined)
    return operator + (plain.includes('-') ? plain : plain.split('.', numbers.split('.').length).join('.'));
  // Cargo reads a bare version as a caret.
  const range = value.split(',').map((part) => part.trim().replace(/^(?=\d[^*]*$)/, '^'));
  if (satisfies(plain, range.join(' '))) return value;
  throw problemAt(
    file,
    start,
    `the requirement "${value}" does not allow ${version}`,
    'Widen it, or make it one version, which is then raised with each release.',
  );
}

function lockReplacements(lock: TextFile, bumped: readonly Crate[], version: string): Replacement[] {
  const names = new Set(bumped.map(({ name }) => name));
  const mention = new RegExp(`["'](${[...names].map((name) => name.replace(/[^\w-]/g, '.')).join('|')})["' ]`);
  const packages = findLockedPackages(lock, mention);
  const ours = packages.flatMap(({ name, strings }) => {
    const valueAt = (key: string): FoundString | undefined => strings.find(({ path }) => path[0] === key);
    const found = names.has(name) && !valueAt('source') ? valueAt('version') : undefined;
    return found ? { name, found } : [];
  });
  // Where two crates share a name, those who need one give its version too.
  const renamed = new Map(ours.map(({ name, found }) => [`${name} ${found.value}`, `${name} ${version}`]));
  const needs = packages.flatMap(({ strings }) => strings.filter(({ path }) => path[0] === 'dependencies'));
  return [
    ...ours.map(({ found }) => ({ ...found, text: version })),
    ...needs.flatMap((need) => {
      const text = renamed.get(need.value);
      return text === undefined ? [] : { ...need, text };
    }),
  ];
}
