import * as v from 'valibot';
import type { Progress } from '../../engine/progress.ts';
import type { Release } from '../../plugins/kit/plugin.ts';
import { Problem } from '../../system/problem.ts';
import { mask } from '../../system/secrets.ts';
import { isSameVersion, parseVersion } from '../../versioning/version.ts';
import type { ReleaseOptions } from '../project/options.ts';
import { RELEASE_HEAD, RELEASE_MESSAGE } from './recovery-facts.ts';

/** What the user asked for, as typed. */
export type Request = { version?: string; preid?: string; packages: string[]; message?: string };

/** What a release's journal is about. docs/journal.md describes it. */
export type JournalSubject = {
  request: Request;
  release: Release;
  /** Missing where the config was detected. It is only ever shown and compared, never opened. */
  config?: { label: string; named: boolean };
  /** The message holds what looks like a secret, so the stored one is not fit for a commit. */
  messageIsMasked?: boolean;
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
  messageIsMasked: v.optional(v.boolean()),
});

type StoredMessage = { template?: string; message: string; isMasked: boolean };

/** The subject, with the message and the starting commit that a resume has given it since. */
export function subjectOf(progress: Progress): JournalSubject {
  const parsed = v.safeParse(subjectSchema, progress.subject);
  if (parsed.success) {
    const { request, release, config, messageIsMasked } = parsed.output;
    const first = { template: request.message, message: release.message, isMasked: messageIsMasked };
    const { template, message, isMasked } = progress.recall<StoredMessage>(RELEASE_MESSAGE) ?? first;
    const head = progress.recall<string>(RELEASE_HEAD) ?? release.head;
    return {
      request: { ...request, message: template },
      release: { ...release, message, head },
      config,
      messageIsMasked: isMasked,
    };
  }
  throw new Problem('The journal is damaged at line 1: it does not describe a release. It was left as it is.', {
    advice: 'Move it away, and finish with `foundry release <version> --from <mark>`.',
  });
}

export function maskMessages(template: string | undefined, message: string): StoredMessage {
  return { template: template && mask(template), message: mask(message), isMasked: mask(message) !== message };
}

export function requestOf({ version, preid, packages = [], message }: ReleaseOptions): Request {
  return { version, preid, packages: [...packages], message };
}

/** The message is left aside, as it may change until the release commit exists. */
export function isSameRequest(asked: Request, { request, release }: JournalSubject): boolean {
  const bare = (version: string | undefined): string | undefined => version?.replace(/^v(?=\d)/, '');
  const names = ({ packages }: Request): string => packages.toSorted().join();
  const typed = bare(asked.version);
  const isSameBump = typed === bare(request.version) && asked.preid === request.preid;
  const isItsVersion =
    typed !== undefined && parseVersion(typed) !== undefined && isSameVersion(typed, release.version);
  return (isSameBump || isItsVersion) && names(asked) === names(request);
}
