import { Problem } from '../../../system/problem.ts';
import { withRetries } from '../../../system/retry.ts';
import { listSome } from '../../../system/words.ts';
import type { Finding } from '../../kit/plugin.ts';
import type { NpmContext } from '../context.ts';
import { hiddenHigherReleases, planDistTag } from '../other-releases.ts';
import { routeFor } from '../route.ts';
import { linksOf, reaches } from '../workspace/links.ts';
import { together } from '../workspace/workspace.ts';

export async function freeVersions(npmContext: NpmContext): Promise<Finding> {
  const { uploads, options } = npmContext;
  const answers = await Promise.all(
    uploads.map(async (upload) => {
      const route = await upload.route();
      return { upload, route, packument: await withRetries(() => route.registry.packument()) };
    }),
  );
  const problems = answers.flatMap(({ upload: { id, version }, route: { registry }, packument }) => {
    const advice = 'Choose another version.';
    if (packument?.versions[version]) return new Problem(`${id} is already published on ${registry.url}.`, { advice });
    if (!packument?.time?.[version]) return [];
    return new Problem(`${id} was published on ${registry.url} once, and a version cannot be used again.`, { advice });
  });
  if (problems.length > 0) throw together(problems);
  const warnings = new Set<string>();
  const restricted = answers.flatMap(({ upload: { name }, packument, route }) =>
    name.startsWith('@') && !packument && !(options.access ?? route.setting('access')) ? name : [],
  );
  if (restricted.length > 0) {
    warnings.add(`${listSome(restricted)}: a new scoped package is restricted, unless "access" is set to "public"`);
  }
  for (const { upload, route, packument } of options.distTag ? [] : answers) {
    const [hidden] = await hiddenHigherReleases(npmContext, upload, packument);
    const distTag = hidden && (await planDistTag(npmContext, upload, route, packument));
    if (!distTag?.startsWith('release-')) continue;
    warnings.add(
      `the tag ${hidden?.tag} is higher, although the registry does not show it, so this goes out as ${distTag} unless "distTag" is set`,
    );
  }
  if (warnings.size > 0) return { warning: [...warnings].join('; ') };
  return listSome(
    answers.map(({ upload: { id, name }, packument }) => (packument ? id : `${id} (first upload of ${name})`)),
  );
}

export async function publishedSiblings({ workspace, uploads, released, tools }: NpmContext): Promise<Finding> {
  const links = uploads
    .flatMap(({ member }) => linksOf(member, workspace))
    .filter(({ isRuntime, sibling }) => isRuntime && !sibling.isPrivate && !released.bumpOf(sibling))
    .filter((link) => reaches(link, link.sibling.version));
  const lacking = await Promise.all(
    [...new Map(links.map(({ name, sibling }) => [name, sibling]))].map(async ([name, sibling]) => {
      const { registry } = await routeFor(name, sibling.fields, tools);
      const packument = await withRetries(() => registry.packument());
      return sibling.version && !packument?.versions[sibling.version] ? `${name}@${sibling.version}` : [];
    }),
  );
  if (lacking.flat().length === 0) return undefined;
  return { warning: `this release needs ${listSome(lacking.flat())}, which is neither in it nor on the registry` };
}
