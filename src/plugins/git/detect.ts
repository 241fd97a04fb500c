import { groupBy } from '../../versioning/package-kinds.ts';
import { describeTags } from '../kit/detection-files.ts';
import type { DetectedOptions, Detection, PastTag } from '../kit/plugin.ts';

export const gitDetection: Detection = {
  async learn({ repository }, { history, tagStyles }) {
    if (!repository) return undefined;
    const tags = history.flatMap((release) => release.tags);
    if (tags.length === 0) return {};
    if (typeof tagStyles !== 'string') return packageTags(tags, tagStyles);
    const examples = tags.filter(({ style }) => style === tagStyles).map(({ name }) => name);
    return { '//tag': `as in ${describeTags(examples)}`, tag: tagStyles };
  },
};

/** The template that most packages have, and the exceptions. */
function packageTags(tags: readonly PastTag[], styles: ReadonlyMap<string, string>): DetectedOptions {
  const general = [...styles.values()].filter((style) => /\{(name|folder)\}/.test(style));
  const [usual] =
    [...groupBy(general, (style) => style).values()].sort((one, other) => other.length - one.length)[0] ?? [];
  const examples = (isUsual: boolean): string[] =>
    tags.flatMap((tag) => ((styles.get(tag.package ?? '') === usual) === isUsual ? tag.name : []));
  const evidence = (names: string[]): string | undefined =>
    names.length > 0 ? `as in ${describeTags(names)}` : undefined;
  const exceptions = [...styles].filter(([, style]) => style !== usual);
  return {
    ...(usual && { '//tag': evidence(examples(true)), tag: usual }),
    ...(exceptions.length > 0 && { '//tags': evidence(examples(false)), tags: Object.fromEntries(exceptions) }),
  };
}
