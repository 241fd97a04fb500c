import { posix } from 'node:path';
import { filesIn, readProjectFile } from '../../kit/detection-files.ts';
import { VERSION } from '../../kit/detection-templates.ts';
import type { DetectedEntry, Place } from './entry.ts';
import { findMavenPlaces } from './maven.ts';
import { findPythonPlaces } from './python.ts';

interface UsualPlace {
  /** Matches the file's path. */
  path: RegExp;
  /** The folders in which to look, beside the project's own. */
  folders?(names: readonly string[]): string[];
  find(text: string): Place | undefined;
}

const JSON_VERSION = /^(?:\t| {2}| {4})"version"\s*:\s*"v?\d+\.\d+/m;
const YAML_VERSION = /^version:\s*["']?v?\d+\.\d+/m;
const GO_FOLDERS = ['version', 'internal/version', 'pkg/version'];

const USUAL_PLACES: UsualPlace[] = [
  {
    path: /^version(\.txt)?$/i,
    find: (text) => (/^\s*v?\d+\.\d+\.\d+\S*\s*$/.test(text) ? { pattern: '{version}' } : undefined),
  },
  { path: /^(Chart\.yaml|pubspec\.yaml|CITATION\.cff)$/, find: byKey(YAML_VERSION) },
  { path: /^((deno|jsr)\.jsonc?|composer\.json)$/, find: byKey(JSON_VERSION) },
  {
    path: /^src-tauri\/tauri\.conf\.json$/,
    folders: () => ['src-tauri'],
    find: byKey(/^(?:\t| {2})"version"\s*:\s*"\d+\.\d+/m),
  },
  {
    path: /\.(cs|fs|vb)proj$|^Directory\.Build\.props$/,
    find: (text) => (/<Version>\d/.test(text) ? { pattern: '<Version>{version}</Version>' } : undefined),
  },
  { path: /^gradle\.properties$/, find: byLine(/^(?:version|VERSION|VERSION_NAME|projectVersion)[ \t]*[=:][ \t]*/) },
  {
    path: /^build\.gradle(\.kts)?$/,
    // An indented `version` is a plugin's or a dependency's, except in the block for all projects.
    find: byLine(/(?:^|(?<=^(?:all|sub)projects\s*\{[^{}]*\n)[ \t]+)(?:project\.)?version[ \t]*=?[ \t]*["']/),
  },
  {
    path: /^mix\.exs$/,
    find: (text) => byLine(/^[ \t]*@version[ \t]+"/)(text) ?? byLine(/^[ \t]*\[?version:[ \t]*"/)(text),
  },
  { path: /^[^/]+\.gemspec$/, find: byLine(/^[ \t]*\w+\.version[ \t]*=[ \t]*["']/) },
  { path: /^lib\/.*version\.rb$/, folders: gemFolders, find: byLine(/^[ \t]*VERSION[ \t]*=[ \t]*["']/) },
  { path: /^Gemfile\.lock$/, find: findOwnGem },
  {
    path: /(^|\/)(version|main)\.go$/,
    folders: (names) => (names.includes('go.mod') ? GO_FOLDERS : []),
    // A variable is one that the build sets.
    find: byLine(/(?:^const[ \t]+|(?<=^const \([^()]*\n)[ \t]+)[Vv]ersion(?:[ \t]+string)?[ \t]*=[ \t]*"v?/),
  },
];

/** Where projects usually keep their version. The entries of one group belong together, and the first one leads. */
export function findUsualPlaces(directory: string): DetectedEntry[][] {
  const names = filesIn(directory, '.');
  const found = USUAL_PLACES.flatMap(({ path: wanted, folders, find }) => {
    const paths = [...names, ...(folders?.(names) ?? []).flatMap((folder) => filesIn(directory, folder))];
    return paths.flatMap((path) => {
      const place = wanted.test(path) ? find(readProjectFile(directory, path)?.text ?? '') : undefined;
      return place ? [[{ '//': 'a usual place for the version', path, ...place }]] : [];
    });
  });
  return [...found, findMavenPlaces(directory), findPythonPlaces(directory)];
}

function byKey(sign: RegExp): UsualPlace['find'] {
  return (text) => (sign.test(text) ? { key: 'version' } : undefined);
}

/** The first line that starts so and goes on with a version. */
function byLine(start: RegExp): UsualPlace['find'] {
  return (text) => {
    const [, before, quote] = new RegExp(`(${start.source})${VERSION}(["']?)`, 'm').exec(text) ?? [];
    return before === undefined ? undefined : { pattern: `\n${before}{version}${quote || '\n'}` };
  };
}

/** Bundler lists the project's own gem at the path ".". People forget this file, so it says nothing of the version. */
function findOwnGem(lock: string): (Place & Pick<DetectedEntry, 'baseline'>) | undefined {
  const name = /^PATH\r?\n {2}remote: \.\r?\n {2}specs:\r?\n {4}(\S+) \(/m.exec(lock)?.[1];
  return name === undefined ? undefined : { pattern: `  ${name} ({version})`, baseline: false };
}

/** The gem `net-ping` is in lib/net/ping, or in lib/net-ping or lib/net_ping. */
function gemFolders(names: readonly string[]): string[] {
  const gems = names.flatMap((name) => name.match(/^(.+)\.gemspec$/)?.[1] ?? []);
  const folders = gems.flatMap((gem) => [
    '',
    gem,
    gem.replaceAll('-', '/'),
    gem.replaceAll('-', '_'),
    gem.replaceAll('_', '/'),
  ]);
  return [...new Set(folders)].map((folder) => posix.join('lib', folder));
}
