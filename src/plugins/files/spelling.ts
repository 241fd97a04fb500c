import { spellLike, versionInPlaceOf } from '../../versioning/spelling.ts';
import { parseVersion, toSemver } from '../../versioning/version.ts';
import { fillVersion } from '../kit/detection-templates.ts';
import type { Spot } from './by-pattern.ts';

const NEEDS_SEMVER =
  /(^|[\\/])(Chart\.yaml|pubspec\.yaml|Cargo\.(toml|lock)|mix\.exs|(package|deno|jsr|tauri\.conf)\.jsonc?)$/;
// A stable version does not show how its file writes a prerelease.
const PRERELEASE_EXAMPLES: [file: RegExp, example: string][] = [
  [/\.(py|pyi)$|(^|[\\/])(pyproject\.toml|setup\.cfg|uv\.lock)$/, '1.0.0rc1'],
  [/\.(rb|gemspec)$|(^|[\\/])Gemfile\.lock$/, '1.0.0.rc1'],
];

/** What a spot gets: the version, spelled as the spot's old one and the file's ecosystem have it. */
export function spellFor(path: string, { value, template }: Spot, version: string): string {
  if (template !== undefined) return fillVersion(template, version);
  const semver = NEEDS_SEMVER.test(path) ? toSemver(version) : undefined;
  if (semver) return parseVersion(value)?.numbers.length === 3 ? versionInPlaceOf(value, semver) : semver;
  const example = PRERELEASE_EXAMPLES.find(([file]) => file.test(path))?.[1];
  const spelled = versionInPlaceOf(value, example ? spellLike(example, version) : version);
  return spelled.replace(/^\d+(\.\d+)+/, (numbers) => padLike(value, numbers));
}

/** Four numbers, as .NET and Windows resources have them, stay four. */
function padLike(old: string, numbers: string): string {
  return parseVersion(old)?.numbers.length === 4 && numbers.split('.').length === 3 ? `${numbers}.0` : numbers;
}
