import { posix } from 'node:path';
import type { FoundString } from '../../../edits/json.ts';
import { readProjectFile } from '../../kit/detection-files.ts';
import { findXmlTexts } from '../xml.ts';
import type { DetectedEntry } from './entry.ts';

interface Pom {
  path: string;
  texts: FoundString[];
}

/** The version of a Maven project, and wherever its modules repeat it. */
export function findMavenPlaces(directory: string): DetectedEntry[] {
  const poms = readPoms(directory);
  const [root] = poms;
  const version = root && valueAt(root, 'project.version');
  if (!root || version === undefined) return [];
  const property = version.match(/^\$\{([^}]+)\}/)?.[1];
  if (property) {
    return [{ '//': "the Maven project's version", path: root.path, key: ['project', 'properties', property] }];
  }
  const ours = poms.filter(
    (pom) => (valueAt(pom, 'project.version') ?? valueAt(pom, 'project.parent.version')) === version,
  );
  const names = ours.flatMap((pom) => valueAt(pom, 'project.artifactId') ?? []);
  return ours.flatMap((pom) => {
    const { path, texts } = pom;
    const entries: DetectedEntry[] = [{ '//': "the Maven project's version", path, key: 'project.version' }];
    if (valueAt(pom, 'project.version') === undefined) entries.pop();
    if (names.includes(valueAt(pom, 'project.parent.artifactId') ?? '')) {
      entries.push({ '//': "a module's parent", path, key: 'project.parent.version' });
    }
    for (const [index, { path: keys, value }] of texts.entries()) {
      const isModule = keys.slice(-2).join('.') === 'dependency.artifactId' && names.includes(value);
      if (!isModule || texts[index + 1]?.value !== version) continue;
      const pattern = `<artifactId>${value}</artifactId> <version>{version}</version>`;
      entries.push({ '//': 'a dependency on a module', path, pattern });
    }
    return entries;
  });
}

/** The project's pom.xml, then those of its modules and of theirs. */
function readPoms(directory: string): Pom[] {
  const paths = new Set(['pom.xml']);
  const poms: Pom[] = [];
  for (const path of paths) {
    const file = readProjectFile(directory, path);
    const texts = file ? findXmlTexts(file) : [];
    poms.push({ path, texts });
    for (const { path: keys, value } of texts) {
      if (!/^project\.(profiles\.profile\.)?(modules\.module|subprojects\.subproject)$/.test(keys.join('.'))) continue;
      paths.add(posix.join(posix.dirname(path), value, value.endsWith('.xml') ? '' : 'pom.xml'));
    }
  }
  return poms;
}

function valueAt({ texts }: Pom, key: string): string | undefined {
  return texts.find(({ path }) => path.join('.') === key)?.value;
}
