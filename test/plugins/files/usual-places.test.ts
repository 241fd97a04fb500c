import { test } from 'vitest';
import { plugin } from '../../../src/plugins/files/index.ts';
import { detected } from '../../detect/released-project.ts';
import { beforeAndAfter, expectBump } from '../../support/ecosystems/bump.ts';
import { sandbox } from '../../support/testing.ts';

const V = '«1.0.0→1.1.0»';
const SNAPSHOT = '«1.1.0-SNAPSHOT→1.1.0»';
const artifact = (name: string, version: string) => `<artifactId>${name}</artifactId>\n<version>${version}</version>`;

test.for<[string, Record<string, string>]>([
  ['plain files', { VERSION: `${V}\n`, 'Chart.yaml': `version: ${V}\n`, 'composer.json': '{\n  "name": "a/b"\n}' }],
  ['.NET', { 'App.csproj': `<Version>${V}</Version><PackageReference Version="1.0.0"/>` }],
  [
    'Maven with modules',
    {
      'pom.xml': `<?xml version="1.0"?>\n<project a=">"><parent>${artifact('base', '1.0.0')}</parent><!-- <version>1.0.0</version> -->
        ${artifact('app', SNAPSHOT)}<modules><module>core</module><module>cli</module></modules>
        <build><baseline>${artifact('app', '1.0.0')}</baseline></build></project>`,
      'core/pom.xml': `<project><parent>${artifact('app', SNAPSHOT)}<relativePath/></parent><artifactId>core</artifactId></project>`,
      'cli/pom.xml': `<project><parent>${artifact('app', SNAPSHOT)}</parent>${artifact('cli', SNAPSHOT)}<dependencies>
        <dependency>${artifact('core', SNAPSHOT)}</dependency><dependency>${artifact('lib', '1.1.0-SNAPSHOT')}</dependency>
        </dependencies></project>`,
    },
  ],
  [
    'a Maven property',
    {
      'pom.xml': `<project><version>\${revision}</version><properties><revision>${V}</revision></properties></project>`,
    },
  ],
  ['Gradle properties', { 'gradle.properties': `kotlin_version=1.0.0\r\nversion=${SNAPSHOT}\r\n` }],
  [
    'a Gradle build',
    { 'build.gradle.kts': `plugins {\n  id("x") version "1.0.0"\n}\nallprojects {\n  version = "${V}"\n}\n` },
  ],
  [
    'a gem',
    {
      'net-app.gemspec': 's.version = Net::App::VERSION',
      'Gemfile.lock': `PATH\n  remote: .\n  specs:\n    net-app (${V})\n\nGEM\n  specs:\n    my-net-app (1.0.0)\n\nCHECKSUMS\n  net-app (${V})\n`,
      'lib/net/app/version.rb': `  API_VERSION = '1.0.0'\n  VERSION = '${V}'.freeze\n`,
    },
  ],
  [
    'Python',
    {
      'pyproject.toml': '[project]\nname = "My-App"\nversion = "1.0.0"\n',
      'src/my_app/__init__.py': `__version__: str = '${V}'\n`,
      'src/my_app/version.py': '__version__ = "0.0.1"\n',
    },
  ],
  ['Tauri', { 'src-tauri/tauri.conf.json': `{\n  "version": "${V}"\n}\n` }],
  ['Elixir', { 'mix.exs': `  @version "${V}"\n  def project, do: [version: @version, deps: [{:a, "1.0.0"}]]\n` }],
  [
    'Go',
    {
      'go.mod': 'module a',
      'main.go': 'var version = "0.0.0"\n',
      'internal/version/version.go': `const (\n\tVersion = "v${V}"\n)\n`,
    },
  ],
])("with no release yet, the project's own version is found in %s, and no other", async ([, marked]) => {
  const box = await sandbox(
    Object.fromEntries(Object.entries(marked).map(([path, text]) => [path, beforeAndAfter(text)[0]])),
  );
  await expectBump(plugin, marked, { options: (await detected(box, 'files'))[0] });
});
