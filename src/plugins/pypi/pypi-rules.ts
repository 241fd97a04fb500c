import { type Distribution, isWheel, type Metadata } from './distribution.ts';
import { normalName, normalVersion, parseFileName } from './pep440.ts';

// The rules and figures are those of warehouse/forklift/legacy.py and metadata.py in pypi/warehouse.
const LONGEST_SUMMARY = 512;
const LONGEST_URL_LABEL = 32;
export const LARGEST_FILE_BYTES = 100 * 1024 * 1024;
/** It takes `manylinux` and `musllinux`, and plain `linux` only for the Raspberry Pi. */
const REFUSED_PLATFORM = /^(linux_(?!armv[67]l$)|(free|net|open)bsd|cygwin|mingw|solaris|aix)/;

/** What PyPI would refuse in the metadata. Without `knownClassifiers`, any classifier passes. */
export function metadataFaults({ all }: Metadata, knownClassifiers?: readonly string[]): string[] {
  const links = all('project-url').map((link) => /^([^,]*),?\s*(.*)$/s.exec(link)?.slice(1) ?? []);
  const urls = [...all('home-page'), ...all('download-url'), ...links.map(([, url = '']) => url)];
  const faults = [
    ...all('requires-dist').map((text) => directReference(text) && `the dependency "${text}" names a URL`),
    ...all('classifier').map(
      (text) => knownClassifiers?.includes(text) === false && `the classifier "${text}" is unknown`,
    ),
    ...all('summary').map(
      (text) => [...text].length > LONGEST_SUMMARY && `the summary is over ${LONGEST_SUMMARY} characters`,
    ),
    ...links.map(
      ([label = '']) =>
        [...label].length > LONGEST_URL_LABEL && `the URL label "${label}" is over ${LONGEST_URL_LABEL} characters`,
    ),
    // Old versions of setuptools write UNKNOWN for none, which PyPI drops.
    ...urls.map(
      (url) => url !== '' && url !== 'UNKNOWN' && !/^https?:/i.test(url) && `"${url}" is no http or https URL`,
    ),
    all('license').some(Boolean) &&
      all('license-expression').length > 0 &&
      'there is both a License and a License-Expression',
  ];
  return faults.flatMap((fault) => fault || []);
}

/** The name and URL of a dependency such as `tool @ file:///work/tool`. */
export function directReference(requirement: string): { name: string; url: string } | undefined {
  const [, name, url] = /^([\w.-]+)\s*(?:\[[^\]]*\])?\s*@\s*(\S+)/.exec(requirement) ?? [];
  return name && url ? { name, url } : undefined;
}

export function refusedPlatform(fileName: string): string | undefined {
  const platforms = isWheel(fileName) ? fileName.slice(0, -'.whl'.length).split('-').at(-1)?.split('.') : [];
  return platforms?.find((platform) => REFUSED_PLATFORM.test(platform));
}

/** The name that the file should have (PEP 427 and 625), where it has another. */
export function normalFileName({ fileName }: Pick<Distribution, 'fileName'>): string | undefined {
  const { project = '', version = '' } = parseFileName(fileName) ?? {};
  const normal = fileName.replace(
    `${project}-${version}`,
    `${normalName(project).replaceAll('-', '_')}-${normalVersion(version)}`,
  );
  return normal === fileName ? undefined : normal;
}
