import { homedir } from 'node:os';
import { join } from 'node:path';
import type { Files, Sandbox } from '../sandbox.ts';
import { type Asked, checksumOf, PackageServer, type Said, type Upload, type UploadFault } from './package-server.ts';

type Need = { name: string; version_req: string };
/** Its name is `<crate>@<version>`. */
type StoredCrate = Upload & { needs: Need[] };

export function crate(folder: string, name: string, rest = 'version = "1.0.0"\n'): Files {
  return {
    [join(folder, 'Cargo.toml')]: `[package]\nname = "${name}"\nedition = "2021"\n${rest}`,
    [join(folder, 'src/lib.rs')]: 'pub fn answer() {}\n',
  };
}

/** rustup finds its toolchains through HOME, which the sandbox has replaced. */
export function useRustup(box: Sandbox): Sandbox {
  box.env.RUSTUP_HOME = process.env.RUSTUP_HOME ?? join(homedir(), '.rustup');
  return box;
}

/** TooManyRequests in crates.io's src/util/errors/json.rs. */
export function rateLimitedFor(seconds: number): UploadFault {
  let until: number | undefined;
  return (store) => {
    until ??= (Math.floor(Date.now() / 1000) + seconds) * 1000;
    const time = new Date(until).toUTCString();
    const detail = `You have published too many new crates in a short period of time. Please try again after ${time} and see https://crates.io/docs/rate-limits for more details.`;
    return Date.now() < until ? refusal(detail, 429) : store();
  };
}

function refusal(detail: string, status = 400): Said {
  return { status, body: JSON.stringify({ errors: [{ detail }] }) };
}

/** A sparse index and a web API, as the Cargo Book describes them. The sources that are named are in rust-lang/crates.io. */
export class CargoRegistry extends PackageServer<StoredCrate> {
  /** Reads need the token too. */
  isPrivate = false;
  protected readonly replies = {
    taken: { status: 200, body: '{}' },
    // duplicate_version_error in src/controllers/krate/publish.rs.
    duplicate: refusal('this crate version is already uploaded'),
  };

  /** Makes it the sandbox's default registry, named `local`. */
  logIn(box: Sandbox, token = this.token): this {
    useRustup(box).write({
      '../home/.cargo/config.toml': [
        '[registry]\ndefault = "local"\nglobal-credential-providers = ["cargo:token"]',
        `[registries.local]\nindex = "sparse+${this.url}/index/"\n`,
      ].join('\n'),
      '../home/.cargo/credentials.toml': token ? `[registries.local]\ntoken = "${token}"\n` : '',
    });
    return this;
  }

  protected isAuthorised({ headers }: Asked): boolean {
    return headers.authorization === this.token;
  }

  protected override intercept({ needs }: StoredCrate): Said | undefined {
    // add_dependencies in src/controllers/krate/publish.rs.
    const unknown = needs.find((need) => !this.names.some((name) => name.startsWith(`${need.name}@`)));
    return unknown && refusal(`no known crate named \`${unknown.name}\``);
  }

  protected async parse({ body }: Asked): Promise<StoredCrate> {
    const end = 4 + body.readUInt32LE(0);
    const { name, vers, deps } = JSON.parse(String(body.subarray(4, end)));
    return { name: `${name}@${vers}`, needs: deps, bytes: body.subarray(end + 4) };
  }

  protected read(asked: Asked, shown: StoredCrate[]): Said {
    if (this.isPrivate && !this.isAuthorised(asked)) return { status: 401 };
    // list_category_slugs in src/controllers/category.rs.
    if (asked.path === '/api/v1/category_slugs')
      return { status: 200, body: '{"category_slugs":[{"slug":"algorithms"}]}' };
    const path = asked.headers.host === 'index.crates.io' ? `/index${asked.path}` : asked.path;
    if (path === '/index/config.json') {
      const config = { dl: `${this.url}/dl/{crate}@{version}`, api: this.url, 'auth-required': this.isPrivate };
      return { status: 200, body: JSON.stringify(config) };
    }
    const wanted = shown.find(({ name }) => asked.path === `/dl/${name}`);
    if (wanted) return { status: 200, body: wanted.bytes };
    const lines = shown.flatMap((stored) => {
      const [name = '', vers] = stored.name.split('@');
      const folder = name.length === 3 ? `3/${name[0]}` : `${name.slice(0, 2)}/${name.slice(2, 4)}`;
      const deps = stored.needs.map((need) => ({ ...need, req: need.version_req }));
      const entry = { name, vers, deps, cksum: checksumOf(stored), features: {}, yanked: false };
      return path === `/index/${folder}/${name}` ? JSON.stringify(entry) : [];
    });
    return lines.length > 0 ? { status: 200, body: `${lines.join('\n')}\n` } : { status: 404 };
  }
}
