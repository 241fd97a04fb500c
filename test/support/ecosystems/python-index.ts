import { execFileSync } from 'node:child_process';
import type { TestContext } from 'vitest';
import type { Files, Sandbox } from '../sandbox.ts';
import { needsTool } from '../testing.ts';
import { type Asked, checksumOf, PackageServer, type Said, type Upload } from './package-server.ts';

/** No index is in reach to fill an isolated environment from. */
export const PYPI_ENTRY = {
  type: 'pypi',
  tool: 'twine',
  python: '/usr/bin/python3',
  buildArgs: ['--no-isolation', '--sdist', '--wheel'],
};

export const PYTHON_PACKAGE: Files = {
  'pyproject.toml': [
    '[build-system]\nrequires = ["setuptools"]\nbuild-backend = "setuptools.build_meta"\n',
    '[project]\nname = "demo_app"\nversion = "1.0.0"\n',
    '[tool.setuptools]\npy-modules = ["demo_app"]\n',
  ].join('\n'),
  'demo_app.py': 'ANSWER = 42\n',
  '.gitignore': '*.egg-info\nbuild\ntarget\n',
};

export function needsPythonTools(context: TestContext): void {
  needsTool(context, 'twine');
  try {
    execFileSync(needsTool(context, PYPI_ENTRY.python), ['-c', 'import build.env, wheel'], { stdio: 'ignore' });
  } catch (error) {
    if (process.env.TESTS_MAY_NOT_SKIP) throw error;
    context.skip('python3-build is not installed');
  }
}

/** PyPI's upload API at /legacy/, and its simple index. */
export class PythonIndex extends PackageServer {
  /** `plain` is HTML with no checksums, behind a login, as some private indexes serve it. */
  style: 'json' | 'html' | 'plain' = 'json';
  protected readonly replies = { taken: { status: 200 }, duplicate: { status: 409, body: 'File already exists.' } };

  /** Makes it the sandbox's `pypi`. */
  logIn(box: Sandbox, password = this.token): this {
    box.write({
      '../home/.pypirc': `[pypi]\nrepository = ${this.url}/legacy/\nusername = __token__\npassword = ${password}\n`,
    });
    return this;
  }

  protected isAuthorised({ headers }: Asked): boolean {
    return headers.authorization === `Basic ${btoa(`__token__:${this.token}`)}`;
  }

  protected async parse({ headers, body }: Asked): Promise<Upload> {
    const form = await new Response(new Uint8Array(body), {
      headers: { 'content-type': String(headers['content-type']) },
    }).formData();
    const file = form.get('content') as File;
    return { name: file.name, bytes: Buffer.from(await file.arrayBuffer()) };
  }

  protected read(asked: Asked, shown: Upload[]): Said {
    if (this.style === 'plain' && !this.isAuthorised(asked)) return { status: 401 };
    const wanted = shown.find(({ name }) => asked.path === `/files/${name}`);
    if (wanted) return { status: 200, body: wanted.bytes };
    const own = shown.filter(({ name }) => asked.path === `/simple/${name.replace(/-\d.*/, '').replaceAll('_', '-')}/`);
    if (own.length === 0) return { status: 404 };
    if (this.style === 'json') {
      const files = own.map((file) => ({
        filename: file.name,
        url: `/files/${file.name}`,
        hashes: { sha256: checksumOf(file) },
      }));
      return { status: 200, type: 'application/vnd.pypi.simple.v1+json', body: JSON.stringify({ files }) };
    }
    const fragmentOf = (file: Upload): string => (this.style === 'html' ? `#sha256=${checksumOf(file)}` : '');
    const links = own.map((file) => `<a href="../../files/${file.name}${fragmentOf(file)}">${file.name}</a>`);
    return { status: 200, type: 'text/html', body: links.join('<br>\n') };
  }
}
