import { Problem, toProblem } from '../../system/problem.ts';

export interface ArchivedFile {
  /** With forward slashes. */
  path: string;
  size: number;
  /** Only of the files that were asked for. */
  bytes?: Buffer | undefined;
}

type IsWanted = (path: string) => boolean;

/** The files of a zip or a gzipped tar, by the ending of its name. Folders are left out. */
export async function readArchive(
  name: string,
  bytes: Buffer,
  isWanted: IsWanted = () => false,
): Promise<ArchivedFile[]> {
  try {
    return await (/\.(whl|zip)$/.test(name) ? readZip : readTar)(bytes, isWanted);
  } catch (cause) {
    throw new Problem(`${name} is not a valid archive: ${toProblem(cause).message}`, { cause });
  }
}

/** For an archive that holds everything in one folder, such as `tool-1.2.0/`. */
export function withoutTopFolder(files: readonly ArchivedFile[]): ArchivedFile[] {
  return files.map((file) => ({ ...file, path: file.path.slice(file.path.indexOf('/') + 1) }));
}

async function readZip(bytes: Buffer, isWanted: IsWanted): Promise<ArchivedFile[]> {
  const { unzipSync } = await import('fflate');
  const files: ArchivedFile[] = [];
  const contents = unzipSync(bytes, {
    filter({ name, originalSize }) {
      if (!name.endsWith('/')) files.push({ path: name, size: originalSize });
      return isWanted(name);
    },
  });
  const kept = new Map(Object.entries(contents).map(([path, content]) => [path, Buffer.from(content)]));
  return files.map((file) => ({ ...file, bytes: kept.get(file.path) }));
}

async function readTar(bytes: Buffer, isWanted: IsWanted): Promise<ArchivedFile[]> {
  const { Parser } = await import('tar/parse');
  const files: ArchivedFile[] = [];
  const parser = new Parser({
    strict: true,
    onReadEntry(entry) {
      const file: ArchivedFile = { path: entry.path.replace(/^\.\//, ''), size: entry.size };
      if (entry.type !== 'Directory') files.push(file);
      if (!isWanted(file.path)) return void entry.resume();
      const chunks: Buffer[] = [];
      entry.on('end', () => Object.assign(file, { bytes: Buffer.concat(chunks) }));
      entry.on('data', (chunk) => chunks.push(chunk));
    },
  });
  await new Promise((resolve, reject) => parser.on('error', reject).on('end', resolve).end(bytes));
  return files;
}
