import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { type Sandbox, tools } from '../sandbox.ts';
import { type Asked, PackageServer, type Said, type Upload } from './package-server.ts';

/** An upload's bytes are the registered URL. */
export class BowerRegistry extends PackageServer {
  protected readonly replies = { taken: { status: 201 }, duplicate: { status: 403 } };

  /** Installs the real bower in the sandbox, with this as its registry. */
  logIn(box: Sandbox): this {
    symlinkSync(join(tools, 'bower/bin/bower'), join(box.bin, 'bower'));
    // Tests in a container run as root.
    box.write({ '../home/.bowerrc': { registry: this.url, allow_root: true, tmp: join(box.root, 'tmp') } });
    return this;
  }

  protected isAuthorised(): boolean {
    return true;
  }

  protected async parse({ body }: Asked): Promise<Upload> {
    const form = new URLSearchParams(String(body));
    return { name: String(form.get('name')), bytes: Buffer.from(String(form.get('url'))) };
  }

  protected read({ path }: Asked, shown: Upload[]): Said {
    const found = shown.find(({ name }) => path === `/packages/${name}`);
    return found
      ? { status: 200, body: JSON.stringify({ name: found.name, url: String(found.bytes) }) }
      : { status: 404 };
  }
}
