import type { Replacement } from '../../../edits/text-file.ts';
import { encodeRef } from '../../../notes/links.ts';
import { compareVersions } from '../../../versioning/version.ts';
import { type HeadingFacts, linkLike } from './new-heading.ts';
import type { Changelog, Section } from './outline.ts';
import { splitTitle, textOf } from './titles.ts';

const DEFINITION = /^(\[([^\]\n]+)\]|\.\. _`?([^:`\n]+)`?):[ \t]*(\S+).*/gm;

/**
 * Where headings are links that are defined apart from them, the new one gets its definition, and "Unreleased" compares
 * with the new tag.
 */
export function definitionEdits(log: Changelog, model: Section | undefined, facts: HeadingFacts): Replacement[] {
  const definitions = [...log.text.matchAll(DEFINITION)].map(
    ({ 0: line, 1: lead = '', 2: label, 3: rstLabel, 4: url = '', index }) => ({
      line,
      lead,
      label: label ?? rstLabel ?? '',
      url,
      start: index,
    }),
  );
  const edits: Replacement[] = [];
  const unreleased = definitions.find(({ label }) => /^unreleased$/i.test(label));
  const since = unreleased && /(?<=\/compare\/).+?(?=\.\.)/.exec(unreleased.line);
  if (unreleased && since && facts.tag) {
    const start = unreleased.start + since.index;
    edits.push({ start, end: start + since[0].length, text: encodeRef(facts.tag) });
  }

  const ofVersions = definitions
    .map((definition) => ({ ...definition, version: textOf(splitTitle(definition.label), 'version') }))
    .filter(
      ({ version, label }) =>
        version !== undefined && log.sections.some(({ heading }) => heading.title.includes(label)),
    );
  const example = ofVersions.find(({ version }) => version === model?.version) ?? ofVersions[0];
  const url = example?.version && linkLike(example.url, example.version, facts);
  if (!example?.version || !url) return edits;
  const lead = example.lead.replace(example.version, facts.version);
  if (definitions.some((one) => one.lead === lead)) return edits;
  // A first release links to its tag, as it has nothing to compare with.
  const line = `${lead}: ${ofVersions.length === 1 && !url.includes('/compare/') ? (facts.comparison ?? url) : url}`;
  const isOldestFirst = compareVersions(ofVersions[0]?.version ?? '', ofVersions.at(-1)?.version ?? '') < 0;
  const place = example.start + (isOldestFirst ? example.line.length : 0);
  return [...edits, { start: place, end: place, text: isOldestFirst ? `\n${line}` : `${line}\n` }];
}
