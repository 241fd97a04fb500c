import parseLicense from 'spdx-expression-parse';
import { type TomlDocument, tomlList, tomlValue } from '../../edits/toml.ts';
import { count } from '../../system/words.ts';
import { CRATES_IO, packageKey } from './manifest.ts';
import type { Crate } from './workspace.ts';

// The rules and figures are those of src/controllers/krate/publish.rs in rust-lang/crates.io.
const LONGEST_DESCRIPTION_BYTES = 1000;
const MOST_KEYWORDS = 5;
const MOST_CATEGORIES = 5;
const MOST_DEPENDENCIES = 500;
const KEYWORD = /^[A-Za-z0-9][\w+-]{0,19}$/;
const CRATE_NAME = /^[A-Za-z][\w-]{0,63}$/;

/** What crates.io would refuse, each as a sentence. Without `knownCategories`, any category passes. */
export function cratesIoFaults(crate: Crate, root: TomlDocument, knownCategories?: readonly string[]): string[] {
  const text = (key: string): string => String(tomlValue(...packageKey(crate.manifest, root, key)) ?? '');
  const keywords = tomlList(...packageKey(crate.manifest, root, 'keywords'));
  const categories = categoriesOf(crate, root);
  // Cargo drops a development dependency that has no version.
  const dependencies = crate.dependencies.filter(({ requirement }) => requirement);
  const faults = [
    !CRATE_NAME.test(crate.name) && 'has a name that is not a letter and up to 63 ASCII letters, digits, - and _',
    !text('description') && 'has no description',
    Buffer.byteLength(text('description')) > LONGEST_DESCRIPTION_BYTES &&
      `has a description of more than ${LONGEST_DESCRIPTION_BYTES} bytes`,
    !text('license') && !text('license-file') && 'has no license',
    text('license') &&
      !isLicense(text('license')) &&
      `has the license "${text('license')}", which is no SPDX expression`,
    ...['homepage', 'documentation', 'repository'].map(
      (key) => text(key) && !isWebUrl(text(key)) && `has a ${key} that is no http or https URL`,
    ),
    keywords.length > MOST_KEYWORDS && `has ${count(keywords.length, 'keyword')}, where ${MOST_KEYWORDS} are allowed`,
    ...keywords.map(
      (word) => !KEYWORD.test(word) && `has the keyword "${word}", which is not up to 20 letters, digits, _, - and +`,
    ),
    categories.length > MOST_CATEGORIES && `has ${categories.length} categories, where ${MOST_CATEGORIES} are allowed`,
    ...categories.map((slug) => knownCategories?.includes(slug) === false && `has the unknown category "${slug}"`),
    dependencies.length > MOST_DEPENDENCIES && `has more than ${MOST_DEPENDENCIES} dependencies`,
    ...dependencies.flatMap(({ name, requirement, registry }) => [
      /^\s*[*xX]\s*$/.test(requirement?.value ?? '') && `needs ${name} at any version ("*")`,
      registry !== CRATES_IO && `needs ${name} from the registry ${registry}`,
    ]),
  ];
  return [...new Set(faults)].flatMap((fault) => (fault ? `${crate.name} ${fault}.` : []));
}

export function categoriesOf(crate: Crate, root: TomlDocument): string[] {
  return tomlList(...packageKey(crate.manifest, root, 'categories'));
}

function isLicense(expression: string): boolean {
  try {
    // crates.io still reads the old `MIT/Apache-2.0`.
    parseLicense(expression.replaceAll('/', ' OR '));
    return true;
  } catch {
    return false;
  }
}

function isWebUrl(text: string): boolean {
  return /^https?:\/\//.test(text) && URL.canParse(text);
}
