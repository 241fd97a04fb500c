import { expect, test } from 'vitest';
import { exits } from '../../../support/testing.ts';
import { githubJob, offerStaging, offerTrustedPublishing, STAGE_ID } from '../npmjs.ts';
import { install, lonePackage, publishElsewhere, takeRuns } from '../project.ts';

const GITLAB_JOB = { env: { GITLAB_CI: 'true', SIGSTORE_ID_TOKEN: 'job' } };

test('a staged version waits for approval, is submitted again when rejected, and is ours while it is hidden', async () => {
  const { box, registry, name } = await lonePackage({}, { stage: true });
  expect((await exits(2, box.foundry('check 1.2.0'))).output).toContain('Publish its first version without "stage"');
  await publishElsewhere(registry, name, '1.0.0');
  const staging = offerStaging(registry, name);
  expect((await exits(3, box.foundry('release 1.2.0'))).output).toContain(`npm stage approve ${STAGE_ID}`);
  await exits(3, box.foundry('resume'));
  expect(staging.manifests).toHaveLength(1);

  staging.reject();
  await exits(3, box.foundry('resume'));
  expect(staging.manifests).toHaveLength(2);

  const before = JSON.stringify(await registry.packument(name));
  await staging.approve();
  registry.use(({ path }, next) => (path.startsWith(`/${name}`) ? { status: 200, body: before } : next()));
  expect((await exits(3, box.foundry('resume'))).output).toContain('no longer waits for approval');
  registry.fix();
  await exits(0, box.foundry('resume'));
  expect(await registry.versions(name)).toEqual(['1.0.0', '1.2.0']);
});

test('trusted publishing is tried in the checks, and its record keeps the readme and the commit', async () => {
  const { box, registry, name } = await lonePackage({}, {}, { 'README.md': 'It works.\n' });
  const env = githubJob(registry);
  registry.logOut(box);
  offerTrustedPublishing(registry, 'another');
  expect((await exits(2, box.foundry('check 1.1.0', { env }))).output).toContain('package not found');

  offerTrustedPublishing(registry, name);
  install(box, 'npm 10');
  expect((await exits(2, box.foundry('check 1.1.0', { env }))).output).toContain('needs npm 11.5.1 or later');

  install(box, 'npm');
  const { output } = await exits(0, box.foundry('release 1.1.0', { env }));
  expect(output).not.toContain(registry.token);
  expect(registry.stored[0]?.manifest).toMatchObject({ readme: 'It works.\n', gitHead: box.git('rev-parse', 'HEAD') });
});

test('provenance needs public access for a new package, and an exit code of 0 is no receipt', async () => {
  const { box, registry } = await lonePackage({}, { provenance: true });
  expect((await exits(2, box.foundry('check 1.1.0', GITLAB_JOB))).output).toContain('only with public access');

  box.commit('Open up', {
    '.foundryrc': { releaseCommands: ['git', { type: 'npm', provenance: true, access: 'public' }] },
  });
  // The real npm would go to Sigstore.
  box.write({ '../bin/npm': box.read('../bin/npm').replace('\nexec', '\n[ "$1" = publish ] && exit 0\nexec') });
  expect((await exits(1, box.foundry('release 1.1.0', GITLAB_JOB))).output).toContain('gave no receipt');
  expect(takeRuns(box).at(-1)).toMatch(/^npm publish \S+\.tgz .*--access public --provenance$/);
  expect(registry.uploads).toEqual([]);
});
