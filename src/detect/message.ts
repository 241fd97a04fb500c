import { posix } from 'node:path';
import { describeTags } from '../plugins/kit/detection-files.ts';
import { literally } from '../plugins/kit/detection-templates.ts';
import type { DetectedOptions, Findings, PastRelease } from '../plugins/kit/plugin.ts';
import { parseVersion } from '../versioning/version.ts';

const RELEASES_COMPARED = 6;
const PULL_REQUEST = /\s*\([#!]\d+\)$/;
const RELEASE_WORD = /releas|version|bump|publish|changelog/i;
const PLAIN_WORDS =
  /^(v|chore|build|ci|skip|main|master|release[ds]?|releasing|version|bump(ed|ing)?|prepar(e|ed|ing|ation)|publish|tag|cut|update[ds]?|new|packages?|to|for|the|of|a|name|folder|date|previousversion)$/i;

/** The `message` of the config, where the last releases have a form in common. */
export function learnMessage(findings: Pick<Findings, 'history' | 'workspace'>): DetectedOptions {
  const releases = findings.history
    .slice(0, RELEASES_COMPARED)
    .map((release) => ({ tag: release.tags[0]?.name ?? '', forms: formsOf(release, findings) }));
  const uses = (form: string, most = RELEASES_COMPARED): string[] =>
    releases.slice(0, most).flatMap(({ tag, forms }) => (forms.includes(form) ? tag : []));
  const candidates = releases
    .flatMap(({ forms }) => forms)
    .filter((form) => uses(form).length > 1 || (uses(form, 3).length > 0 && isPlain(form)));
  // A form that has most of the last releases wins, unless the last two have moved on to another.
  const score = (form: string): number =>
    (uses(form, 2).length === 2 ? 100 : 0) +
    (uses(form).length * 2 > releases.length ? 50 : 0) +
    uses(form, 3).length +
    uses(form, 1).length * 1.5 +
    uses(form).length / 10;
  const [message] = candidates.toSorted((one, other) => score(other) - score(one));
  return message === undefined ? {} : { '//message': `as in ${describeTags(uses(message))}`, message };
}

/** The templates that would give a release's subject, the simplest first. */
function formsOf({ subject, tags }: PastRelease, { workspace }: Pick<Findings, 'workspace'>): string[] {
  const text = subject.replace(PULL_REQUEST, '').trim();
  const [tag] = tags;
  if (!tag || /^(Merge|Revert)\b/.test(text) || /\{[A-Za-z][\w-]*\}/.test(text)) return [];
  const put = (template: string, value: string | undefined, placeholder: string): string =>
    value
      ? template.replace(new RegExp(String.raw`(?<![\d.{])${literally(value)}(?![\w}]|\.\d)`, 'g'), placeholder)
      : template;
  const dated = text.replace(/\b\d{4}-\d\d-\d\d\b/, '{date}');
  const [byVersion = '', byTag = ''] = [dated, put(dated, tag.name, '{tag}')].map((form) =>
    put(put(form, tag.version, '{version}'), tag.earlierVersions[0], '{previousVersion}'),
  );
  const { name, directory = '.' } = workspace?.packages.find((each) => each.name === tag.package) ?? {};
  const folder = directory === '.' ? undefined : posix.basename(directory);
  const forms = name ? [put(byVersion, name, '{name}'), byTag, put(byVersion, folder, '{folder}')] : [byVersion, byTag];
  const namesPackage = (form: string): boolean => [name, folder].some((word) => put(form, word, '') !== form);
  // "Version Packages (next)" is for prereleases only.
  const [channel] = parseVersion(tag.version)?.prerelease ?? [];
  const isForPrereleases = (form: string): boolean =>
    channel !== undefined &&
    form
      .toLowerCase()
      .split(/\W+/)
      .some((word) => word === channel || word === 'prerelease');
  return [...new Set(forms)]
    .filter((form) => !isForPrereleases(form))
    .filter(
      (form) =>
        (/\{(version|tag)\}/.test(form) || RELEASE_WORD.test(form)) && !/\d\.\d|#\d/.test(form) && !namesPackage(form),
    );
}

/** A subject that was used once may tell of that release's changes. It is taken only where it says nothing but "release". */
function isPlain(form: string): boolean {
  return (form.match(/\p{L}+/gu) ?? []).every((word) => PLAIN_WORDS.test(word));
}
