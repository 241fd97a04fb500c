import picomatch from 'picomatch';

/** With `byName`, a glob with no slash matches a file's name in any folder. */
export function globMatcher(globs: readonly string[], { byName = false } = {}): (path: string) => boolean {
  const matches = picomatch(
    globs.map((glob) => (byName && !glob.includes('/') ? `**/${glob}` : glob)),
    { dot: true },
  );
  return (path) => matches(path);
}
