import { expect, test } from 'vitest';
import { exits, sandbox } from '../../support/testing.ts';

test('the advice for a plugin that cannot start fits the cause', async () => {
  const box = await sandbox({
    '.foundryrc': { releaseCommands: ['./no-run-bit', './absent', 'in-project', './no-interpreter', 'docker-ship'] },
    'no-run-bit': 'echo 2.0.0\n',
    'in-project': '#!/bin/sh\necho 2.0.0\n',
    'no-interpreter': '#!/no/such/shell\n',
  });
  const { output } = await exits(2, box.foundry('release 1.2.0'));
  expect(output).toContain('chmod +x ./no-run-bit');
  expect(output).toContain(`there is no file ${box.path('absent')}`);
  expect(output).toContain('write "./in-project"');
  expect(output).toContain('the program on its #! line');
  expect(output).toContain('"docker-ship" was not found.');
  expect(output).not.toContain('Did you mean');
});
