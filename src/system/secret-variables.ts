import { existsSync } from 'node:fs';
import { isAbsolute } from 'node:path';

// Masking a short value on a guess would garble ordinary output.
export const SHORTEST_GUESSED_SECRET = 8;

const SECRET_ANYWHERE = /TOKEN|SECRET|PASSWORD|PASSWD|PASSPHRASE|API_?KEY|PRIVATE_KEY|_AUTH(?!OR(?!IZ))|_OTP/;
// Only as whole words: PATH, GIT_ASKPASS and OLDPWD are no secrets.
const SECRET_WORD = /(^|_)(PASS|PAT|AUTH|CREDS|CREDENTIALS?|JWT|BEARER|COOKIE|DSN|CONNECTION_STRING)(_|$)|_PWD?$/;
const KEY = /(^|_)KEY(_(BASE|BASE64|B64|PEM|HEX|DATA|JSON|\d+))?$/;
const KEY_THAT_IS_A_NAME =
  /(^|_)(PUBLIC|PUB|PUBLISHABLE|CACHE|PROJECT|REPO|ISSUE|PLAN|BUILD|RESULT|STEP|JOB|CONFIG)_KEY/;
// Whoever has such an address can use it.
const WEBHOOK = /(WEBHOOK|_HOOK)(_URL)?$/;
const DESCRIBES_A_SECRET = /_(URL|URI|FILE|PATH|DIR|SOCK|TYPE|NAME|USER|USERNAME|METHOD|MODE|PROVIDER|HELPER|STORE)$/;
// Yarn 1 and old npm set one for each field of package.json, such as a dependency on js-tokens.
const MANIFEST_FIELD = /^NPM_PACKAGE_(?!CONFIG_)/;
const SWITCH = /^(disabled|required|optional|undefined)$/i;

/** Whether an environment variable holds a secret, to judge by its name and the look of its value. */
export function isSecretVariable(variable: string, value: string): boolean {
  const name = variable.toUpperCase().replaceAll('-', '_');
  if (value.length < SHORTEST_GUESSED_SECRET || MANIFEST_FIELD.test(name) || SWITCH.test(value)) return false;
  if (WEBHOOK.test(name) && value.includes('://')) return true;
  if (DESCRIBES_A_SECRET.test(name)) return false;
  const isKey = KEY.test(name) && !KEY_THAT_IS_A_NAME.test(name) && !/^[a-z]{1,12}$/.test(value);
  return (SECRET_ANYWHERE.test(name) || SECRET_WORD.test(name) || isKey) && !(isAbsolute(value) && existsSync(value));
}
