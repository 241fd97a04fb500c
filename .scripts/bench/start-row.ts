import assert from 'node:assert/strict';
import type { Row } from './row.ts';

const COMPLETING = "COMP_LINE='foundry rel' COMP_POINT=11 COMP_CWORD=1 foundry completion -- foundry rel";

export const startRow: Row = {
  name: 'start',
  work: 'print the version, or complete a word',
  rounds: 31,
  goals: [
    { of: 'foundry --version', atMost: 1.5, times: 'node -e 0' },
    { of: 'foundry, completion', atMost: 2, times: 'node -e 0' },
  ],
  async subjects({ sandbox, peer }) {
    const box = await sandbox({ '.foundryrc': { releaseCommands: ['git', 'npm'] } });
    const printing = (name: string, line: string, printed = /\d+\.\d+\.\d+/) => ({
      name,
      box,
      line: () => line,
      verify: (_round: number, stdout: string) => assert.match(stdout, printed),
    });
    return [
      printing('node -e 0', 'node -e 0', /^$/),
      printing('foundry --version', 'foundry --version'),
      printing('foundry, completion', COMPLETING, /^release$/m),
      printing('foundry 4.7', `${peer('foundry')} --version`),
      printing('bumpp', `${peer('bumpp')} --version`),
      printing('release-it', `${peer('release-it')} --version`),
    ];
  },
};
