import { closeSync, openSync, readSync } from 'node:fs';
import { posix } from 'node:path';

const CREDENTIAL_NAMES = [
  /^\.env(rc)?$|^\.env[._-]|\.env$/,
  /^\.(npmrc|pypirc|netrc|pgpass|htpasswd|git-credentials|dockercfg|s3cfg|boto|vault-token|dev\.vars|secrets?)$|^_netrc$/,
  /^id_(rsa|dsa|ecdsa|ed25519)(?!.*\.pub$)/,
  /\.(key|p8|p12|pfx|jks|keystore|ppk|kdbx|tfstate|tfvars|ovpn)$/,
  /^(credentials|secrets?|client_secret.*|service[-_]?account.*)(\.(json|ya?ml|toml|txt|ini|csv))?$/,
];
const CREDENTIAL_PATHS = /(^|\/)(\.(ssh|aws|gnupg)\/|\.kube\/config$|\.docker\/config\.json$)/;
const TEMPLATE_NAME = /[._-](example|sample|template|dist|defaults?|schema)\b|\.(d\.[cm]?ts|[cm]?[jt]sx?|map)$/;
const CERTIFICATE_NAME = /\.(pem|crt|cer)$/;
// At a line's start or as a JSON value, and followed by key data: code that parses keys holds the bare words too.
const PRIVATE_KEY = /(^|"private_key": *")-----BEGIN [A-Z ]*PRIVATE KEY( BLOCK)?-----(\r?\n|\\n)/m;
const READ_BYTES = 16 * 1024;

/** By its name. `path` has forward slashes. */
export function hasCredentialName(path: string): boolean {
  const name = posix.basename(path).toLowerCase();
  return CREDENTIAL_PATHS.test(path) || (!TEMPLATE_NAME.test(name) && CREDENTIAL_NAMES.some((one) => one.test(name)));
}

/** By its name in the package, or by a private key at the start of its source. */
export function looksLikeCredential(path: string, source: string): boolean {
  if (hasCredentialName(path)) return true;
  const start = readStart(source);
  return PRIVATE_KEY.test(start) || (CERTIFICATE_NAME.test(path) && !start.includes('-----BEGIN CERTIFICATE'));
}

function readStart(path: string): string {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    const buffer = Buffer.alloc(READ_BYTES);
    return buffer.toString('latin1', 0, readSync(descriptor, buffer));
  } catch {
    // A pack script may have made the file and removed it again.
    return '';
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
