import { expect, test } from 'vitest';
import { exits } from '../../../support/testing.ts';
import { loggingScripts, lonePackage, type Project, publishElsewhere, takeScripts } from '../project.ts';

/** A release that stopped in its upload, as journals of format 1 have it: with no pack step, and no checksums. */
function stopInUpload({ box, name }: Project, key: string, facts: object): void {
  const head = box.git('rev-parse', 'HEAD');
  box.commit('Release 1.1.0', { 'package.json': box.read('package.json').replace('1.0.0', '1.1.0') });
  box.git('tag', '--annotate', 'v1.1.0', '--message', 'Release 1.1.0');
  box.git('push', '--quiet', '--follow-tags');
  const targets = [{ directory: '.', version: '1.1.0', previousVersion: '1.0.0', tag: 'v1.1.0' }];
  const release = { version: '1.1.0', message: 'Release 1.1.0', targets, date: '2026-01-02', head, branch: 'main' };
  const subject = {
    request: { version: 'minor', packages: [] },
    release,
    config: { label: '.foundryrc', named: false },
  };
  const finished = ['update-files:npm', 'commit:git', 'publish:git'];
  const at = '2026-01-02T03:04:05.000Z';
  const records = [
    { format: 1, type: 'begin', id: '981986cf-a5ba-4f7f-b0d3-77840df79518', at, subject },
    { type: 'run', at, steps: [...finished, 'publish:npm'].map((mark) => ({ mark, title: mark })) },
    { type: 'fact', key: 'release-commit', value: box.git('rev-parse', 'HEAD') },
    ...finished.flatMap((mark) => ['started', 'done'].map((type) => ({ type, mark }))),
    { type: 'started', mark: 'publish:npm' },
    { type: 'fact', key, value: { [`${name}@1.1.0`]: facts } },
  ];
  box.write({ '.git/foundry/root/journal.jsonl': records.map((record) => `${JSON.stringify(record)}\n`).join('') });
}

test('an upload that was refused is packed and sent', async () => {
  const project = await lonePackage();
  stopInUpload(project, 'npm:uploads:0', { state: 'refused', distTag: 'latest', shasums: [] });
  await exits(0, project.box.foundry('resume'));
  expect(await project.registry.versions(project.name)).toEqual(['1.1.0']);
});

test('an upload whose reply was lost is known by its checksum, and its scripts do not run again', async () => {
  const project = await lonePackage({ scripts: { postpublish: loggingScripts().postpublish } });
  const { box, registry, name } = project;
  await publishElsewhere(registry.behind, name, '1.1.0');
  const { shasum } = (await registry.packument(name)).versions['1.1.0'].dist;
  stopInUpload(project, `npm:uploads:${name}`, { state: 'open', shasums: [shasum] });
  await exits(0, box.foundry('resume'));
  expect([registry.uploads, takeScripts(box)]).toEqual([[], []]);
});
