import { readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import * as v from 'valibot';
import { readTextFile } from '../../../edits/text-file.ts';
import { Problem } from '../../../system/problem.ts';

/** A project's use of towncrier. Paths are absolute. */
export interface Towncrier {
  folder: string;
  /** The changelog. */
  path: string;
  /** The line after which a new release goes. */
  marker: string;
  /** The news fragments that are waiting. */
  fragments: string[];
}

const DEFAULT_TYPES = ['feature', 'bugfix', 'doc', 'removal', 'misc'];
const text = v.optional(v.string());
const settingsSchema = v.object({
  name: text,
  package: text,
  package_dir: v.optional(v.string(), '.'),
  directory: text,
  filename: v.optional(v.string(), 'NEWS.rst'),
  template: text,
  start_string: text,
  ignore: v.optional(v.array(v.string()), []),
  section: v.optional(v.array(v.object({ path: v.optional(v.string(), '') })), [{ path: '' }]),
  type: v.optional(v.array(v.object({ directory: text, name: text }))),
  fragment: v.optional(v.record(v.string(), v.unknown())),
});

/** Gives nothing where the folder has no settings for towncrier. */
export async function readTowncrier(folder: string, version: string | undefined): Promise<Towncrier | undefined> {
  const pyproject = readTextFile(join(folder, 'pyproject.toml'));
  const file = readTextFile(join(folder, 'towncrier.toml')) ?? pyproject;
  if (!file?.text.includes('tool.towncrier')) return undefined;
  const [{ parseToml, tomlString, tomlValue }, { default: picomatch }] = await Promise.all([
    import('../../../edits/toml.ts'),
    import('picomatch'),
  ]);
  const given = tomlValue(parseToml(file), 'tool', 'towncrier');
  if (given === undefined) return undefined;
  const parsed = v.safeParse(settingsSchema, given);
  if (!parsed.success) {
    const [issue] = parsed.issues;
    throw new Problem(`${file.path}: towncrier's "${v.getDotPath(issue)}" is wrong. ${issue.message}.`, {
      advice: 'Fix that setting.',
    });
  }
  const settings = parsed.output;
  const { directory, filename, template, type, fragment } = settings;
  const packageName =
    settings.package ?? (pyproject && tomlString(parseToml(pyproject), 'project', 'name')?.value) ?? '';
  const types =
    type?.map((one) => one.directory ?? one.name?.toLowerCase()) ?? (fragment ? Object.keys(fragment) : DEFAULT_TYPES);
  const isIgnored = picomatch(['readme', 'readme.*', ...settings.ignore], { nocase: true, dot: true });
  const fragments = settings.section
    .map(({ path }) =>
      directory === undefined
        ? resolve(folder, settings.package_dir, packageName, path, 'newsfragments')
        : resolve(folder, directory, path),
    )
    .filter((place) => statSync(place, { throwIfNoEntry: false })?.isDirectory())
    .flatMap((place) =>
      readdirSync(place)
        .filter((name) => !isIgnored(name) && name.split('.').some((part, index) => index > 0 && types.includes(part)))
        .map((name) => join(place, name)),
    )
    .filter((path) => path !== resolve(folder, template ?? ''))
    .sort();
  const usualMarker = /\.md$/i.test(template ?? filename)
    ? '<!-- towncrier release notes start -->'
    : '.. towncrier release notes start';
  return {
    folder,
    path: resolve(
      folder,
      filename.replaceAll('{version}', version ?? '').replaceAll('{name}', settings.name ?? packageName),
    ),
    marker: settings.start_string?.trim() || usualMarker,
    fragments,
  };
}
