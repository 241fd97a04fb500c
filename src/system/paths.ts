import { dirname, isAbsolute, relative, sep } from 'node:path';

/** With forward slashes, as git, lock files and the journal write it; `.` for the folder itself. */
export function pathFrom(folder: string, path: string): string {
  return relative(folder, path).replaceAll(sep, '/') || '.';
}

export function isWithin(folder: string, path: string): boolean {
  const relativePath = relative(folder, path);
  return relativePath.split(sep)[0] !== '..' && !isAbsolute(relativePath);
}

/** The folder, then each one above it. */
export function foldersUpFrom(folder: string): string[] {
  return folder === dirname(folder) ? [folder] : [folder, ...foldersUpFrom(dirname(folder))];
}

/**
 * A user's glob as glob libraries read it. They take a backslash for an escape, while on Windows people type it between
 * folders: `dist\*.zip`. There, a special character is matched literally as `[*]`.
 */
export function globPattern(pattern: string, platform: NodeJS.Platform = process.platform): string {
  return platform === 'win32' ? pattern.replaceAll('\\', '/') : pattern;
}
