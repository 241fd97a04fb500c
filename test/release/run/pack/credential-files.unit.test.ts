import { expect, test } from 'vitest';
import { hasCredentialName } from '../../../../src/release/run/pack/credential-files.ts';

test.for([
  '.env',
  'dist/.env.production',
  '.env-local',
  'prod.env',
  'id_rsa',
  'keys/id_ed25519',
  'tls.key',
  'cert.p12',
  '.aws/config',
  'Credentials.json',
  'client_secret_1.json',
  '.pypirc',
])('%s looks like a credential', (path) => expect(hasCredentialName(path)).toBe(true));

test.for([
  '.env.example',
  'dist/env.js',
  'dist/credentials.js',
  'dist/secrets.d.ts',
  'id_rsa.pub',
  'dist/token.json',
  'dist/.env.d.ts',
  'keyboard.css',
])('%s does not', (path) => expect(hasCredentialName(path)).toBe(false));
