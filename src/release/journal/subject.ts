import * as v from 'valibot';
import type { Progress } from '../../engine/progress.ts';
import type { Release } from '../../plugins/kit/plugin.ts';
import { Problem } from '../../system/problem.ts';

/** What the user asked for, as typed. */
export type Request = { version?: string; preid?: string; packages: string[]; message?: string };

/** What a release's journal is about. docs/journal.md describes it. */
export type JournalSubject = {
  request: Request;
  release: Release;
  /** Missing where the config was detected. It is only ever shown and compared, never opened. */
  config?: { label: string; named: boolean };
};

const text = v.optional(v.string());

const subjectSchema: v.GenericSchema<unknown, JournalSubject> = v.object({
  request: v.object({ version: text, preid: text, packages: v.array(v.string()), message: text }),
  release: v.object({
    version: v.string(),
    message: v.string(),
    date: v.string(),
    head: v.optional(v.pipe(v.string(), v.hexadecimal())),
    branch: text,
    targets: v.array(
      v.looseObject({
        name: text,
        directory: v.string(),
        version: v.string(),
        previousVersion: text,
        tag: text,
        previousTag: text,
        why: text,
      }),
    ),
  }),
  config: v.optional(v.object({ label: v.string(), named: v.boolean() })),
});

export function subjectOf({ subject }: Progress): JournalSubject {
  const parsed = v.safeParse(subjectSchema, subject);
  if (parsed.success) return parsed.output;
  throw new Problem('The journal is damaged at line 1: it does not describe a release. It was left as it is.', {
    advice: 'Move it away, and finish with `foundry release <version> --from <mark>`.',
  });
}

export function isSameRequest(asked: Request, { request, release }: JournalSubject): boolean {
  const bare = (version: string | undefined): string | undefined => version?.replace(/^v(?=\d)/, '');
  const names = ({ packages }: Request): string => packages.toSorted().join();
  const sameBump = bare(asked.version) === bare(request.version) && asked.preid === request.preid;
  return (
    (sameBump || bare(asked.version) === release.version) &&
    names(asked) === names(request) &&
    (asked.message === undefined || asked.message === request.message || asked.message === release.message)
  );
}
