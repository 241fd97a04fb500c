import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { readFileIfPresent } from '../../system/atomic-file.ts';
import { storeFile, workFolder } from './folder.ts';

// Files beside a local journal that tell one which the remote has lost from one which it never had.
// `mirrored`: the remote has taken it. `offered`: it was in a push of the release, which may have succeeded.
const MARKERS = ['mirrored', 'offered'] as const;

type Marker = (typeof MARKERS)[number];

export function hasMarker(folder: string, marker: Marker, id: string): boolean {
  return readFileIfPresent(join(workFolder(folder), marker))?.toString() === id;
}

export function setMarker(folder: string, marker: Marker, id: string): void {
  if (!hasMarker(folder, marker, id)) storeFile(join(workFolder(folder), marker), id);
}

export function clearMarkers(folder: string): void {
  for (const marker of MARKERS) rmSync(join(workFolder(folder), marker), { force: true });
}
