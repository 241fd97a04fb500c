import type { WorkContext } from '../kit/plugin.ts';
import { mayBeStored, wasAccepted } from '../kit/upload-once.ts';
import type { PypiContext } from './context.ts';
import { normalName, parseFileName } from './pep440.ts';
import type { PythonRelease } from './releases.ts';
import { listFiles } from './simple-index.ts';

/** How far one package's files have got. */
export interface UploadState {
  project: string;
  files: string[];
  /** Neither listed nor accepted. */
  missing: string[];
  /** A listed file that has the name of one of ours, and other bytes. */
  foreign: string | undefined;
}

/** The fact in which a journal from before the pack step has its build. */
type OlderBuild = { files: Record<string, string>; earlier: string[] };

export function uploadKey({ name }: PypiContext, file: string): string {
  return `${name}:upload:${file}`;
}

/** The names of one package's built files. */
export function filesOf(pypiContext: PypiContext, { python: { name } }: PythonRelease, context: WorkContext): string[] {
  const packed = context.checksums().map(({ id }) => id);
  const files = packed.length > 0 ? packed : Object.keys(olderBuild(pypiContext, context)?.files ?? {});
  return files.filter((file) => name === undefined || normalName(projectOf(file)) === normalName(name));
}

/** Gives nothing before the first packing. */
export async function compareWithIndex(
  pypiContext: PypiContext,
  release: PythonRelease,
  context: WorkContext,
): Promise<UploadState | undefined> {
  const { python, version } = release;
  const files = filesOf(pypiContext, release, context);
  if (files[0] === undefined) return undefined;
  const older = olderBuild(pypiContext, context);
  const ours = [
    ...context.checksums().flatMap(({ sha256, earlierSha256 }) => [sha256, ...earlierSha256]),
    ...(older ? [...Object.values(older.files), ...older.earlier] : []),
  ];
  const project = python.name ?? projectOf(files[0]);
  const listed = await listFiles(pypiContext.repository(), project, version);
  const compared = await Promise.all(
    files.map(async (file) => {
      const there = listed.find(({ name }) => name.toLowerCase() === file.toLowerCase());
      return { file, key: uploadKey(pypiContext, file), isOurs: there && ours.includes(await there.sha256()) };
    }),
  );
  // An identical file that this journal never sent shows that an earlier run, whose journal is gone, built them all.
  const isAdopted = compared.some(({ key, isOurs }) => isOurs && !mayBeStored(context, key));
  return {
    project,
    files,
    missing: compared.flatMap(({ file, key, isOurs }) =>
      isOurs === undefined && !wasAccepted(context, key) ? file : [],
    ),
    foreign: isAdopted ? undefined : compared.find(({ isOurs }) => isOurs === false)?.file,
  };
}

function olderBuild({ name }: PypiContext, context: WorkContext): OlderBuild | undefined {
  return context.recall<OlderBuild>(`${name}:build`);
}

function projectOf(file: string): string {
  return parseFileName(file)?.project ?? '';
}
