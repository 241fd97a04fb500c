import { basename, resolve } from 'node:path';
import * as v from 'valibot';
import { configSchema } from '../../../config/schema.ts';
import { fillTemplate } from '../../../config/template.ts';
import { Problem } from '../../../system/problem.ts';
import { soleTarget, type Target, tagsOf } from '../../../versioning/target.ts';

const PACKAGE_PART = /\{(?:name|folder|version|tag)\}(?:.*\{(?:name|folder|version|tag)\})?/g;

export function releaseVersion(targets: readonly Target[]): string {
  return targets.map(({ name, version }) => (name ? `${name}@${version}` : version)).join(', ');
}

/** Where the template names a package, that part of its line is filled in for each: `Release a v1.1.0, b v2.0.0`. */
export function releaseMessage(
  { typed, configured }: { typed: string | undefined; configured: string },
  { targets, date, root }: { targets: readonly Target[]; date: string; root: string },
): string {
  const template = typed === undefined ? configured : checkMessage(typed);
  const fillFor = (part: string, { name, directory, version, previousVersion, tag }: Target): string => {
    const folder = basename(resolve(root, directory));
    return fillTemplate(part, { name: name ?? folder, folder, version, previousVersion, tag, date });
  };
  const withPackages = /\{(name|folder)\}/.test(template)
    ? template.replace(PACKAGE_PART, (part) => targets.map((target) => fillFor(part, target)).join(', '))
    : template;
  const { previousVersion } = soleTarget(targets);
  // A package whose tag does not name it is the project itself.
  const isMain = targets.every(({ tag }) => tag === targets[0]?.tag && /^v?\d/.test(tag ?? ''));
  return fillTemplate(withPackages, {
    version: isMain ? targets[0]?.version : releaseVersion(targets),
    previousVersion,
    tag: tagsOf(targets).join(', '),
    date,
  });
}

function checkMessage(message: string): string {
  const parsed = v.safeParse(configSchema.entries.message, message);
  if (parsed.success) return parsed.output;
  throw new Problem(`--message: ${parsed.issues[0].message}`, {
    advice: 'It may hold {version}, {previousVersion}, {tag}, {date}, {name} and {folder}.',
  });
}
