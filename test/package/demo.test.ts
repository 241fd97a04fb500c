import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkout } from '../support/sandbox.ts';
import { exits, sandbox } from '../support/testing.ts';

test('the demo fails once, shows the status and resumes', async () => {
  const box = await sandbox();
  const jiti = join(checkout, 'node_modules/.bin/jiti');
  const { output } = await exits(0, box.run(jiti, [join(checkout, '.scripts/demo/main.ts')]));
  expect(output).toMatch(/stopped at publish:npm.*\$ foundry status.*\$ foundry resume.*uploaded once/s);
});
