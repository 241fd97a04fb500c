import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import type { TestContext } from 'vitest';
import { checkout, type Files, type Sandbox } from '../sandbox.ts';
import { needsTool } from '../testing.ts';
import { type Asked, checksumOf, PackageServer, type Said, type Upload } from './package-server.ts';

/** Where `.ci/tools/python.sh` installs them. */
export const pythonTools = join(checkout, 'test/tools/python/bin');

/** No index is in reach to fill an isolated environment from. */
export const PYPI_ENTRY = {
  type: 'pypi',
  tool: 'twine',
  python: join(pythonTools, 'python'),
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

/** uv builds it by itself, in milliseconds. `rest` follows the keys of [project]. */
export function uvPackage(folder: string, name: string, rest = '', version = '1.0.0'): Files {
  const backend = '[build-system]\nrequires = ["uv_build"]\nbuild-backend = "uv_build"\n';
  return {
    [join(folder, 'pyproject.toml')]: `${backend}[project]\nname = "${name}"\nversion = "${version}"\n${rest}\n`,
    [join(folder, 'src', name.replaceAll('-', '_'), '__init__.py')]: 'ANSWER = 42\n',
  };
}

export function needsPythonTools(context: TestContext): void {
  needsTool(context, join(pythonTools, 'uv'));
}

/** Puts them first on the sandbox's PATH. */
export function usePythonTools(box: Sandbox): Sandbox {
  for (const name of ['uv', 'twine', 'maturin', 'keyring']) {
    if (!box.exists(join(box.bin, name))) symlinkSync(join(pythonTools, name), join(box.bin, name));
  }
  Object.assign(box.env, { UV_PYTHON: PYPI_ENTRY.python, UV_HTTP_RETRIES: '0' });
  return box;
}

/** PyPI's upload API at /legacy/, and its simple index. The sources that are named are in pypi/warehouse. */
export class PythonIndex extends PackageServer {
  /** `plain` is HTML with no checksums, behind a login, as some private indexes serve it. */
  style: 'json' | 'html' | 'plain' = 'json';
  readonly usedIdTokens: string[] = [];
  // file_upload in forklift/legacy.py, which gives its reason in the status line.
  protected readonly replies = { taken: { status: 200 }, duplicate: refusal('File already exists.') };

  /** Makes it the sandbox's `pypi`. */
  logIn(box: Sandbox, password = this.token): this {
    usePythonTools(box).write({
      '../home/.pypirc': `[pypi]\nrepository = ${this.url}/legacy/\nusername = __token__\npassword = ${password}\n`,
    });
    return this;
  }

  protected isAuthorised({ headers }: Asked): boolean {
    return headers.authorization === `Basic ${btoa(`__token__:${this.token}`)}`;
  }

  protected override command({ path, body }: Asked): Said | undefined {
    // mint_token in oidc/views.py takes each ID token once.
    if (path !== '/_/oidc/mint-token') return undefined;
    const { token } = JSON.parse(String(body));
    const errors = [{ code: 'invalid-reuse-token', description: 'invalid token: already used' }];
    if (this.usedIdTokens.includes(token)) return { status: 422, body: JSON.stringify({ errors }) };
    this.usedIdTokens.push(token);
    return { status: 200, body: JSON.stringify({ success: true, token: this.token }) };
  }

  protected override intercept(upload: Upload): Said | undefined {
    // _is_duplicate_file in forklift/legacy.py: the very same file again is no error.
    if (this.stored.some(({ name, bytes }) => name === upload.name && bytes.equals(upload.bytes)))
      return this.replies.taken;
    // _valid_platform_tag in forklift/legacy.py.
    return /-linux_x86_64\.whl$/.test(upload.name)
      ? refusal('Binary wheel has an unsupported platform tag.')
      : undefined;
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
    // oidc_audience in oidc/views.py. Under another name it is an index that has no trusted publishing.
    if (asked.path === '/_/oidc/audience' && asked.headers.host === 'upload.pypi.org')
      return { status: 200, body: '{"audience":"pypi"}' };
    // list_classifiers in legacy/api/pypi.py.
    if (asked.path === '/pypi?%3Aaction=list_classifiers')
      return { status: 200, type: 'text/plain', body: 'Programming Language :: Python\nTyping :: Typed' };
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

function refusal(reason: string): Said {
  return { status: 400, reason, type: 'text/plain', body: reason };
}
