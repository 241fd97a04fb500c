import type { Phase } from '../../config/phases.ts';
import type { FileEdit } from '../../edits/file-edit.ts';
import type { Step, StepContext } from '../../engine/step.ts';
import type { Command, Finished } from '../../system/command.ts';
import type { Target } from '../../versioning/target.ts';
import type { ArtifactChecksum, PackedArtifact } from './artifact.ts';
import type { CheckContext } from './checks.ts';

export interface RunOptions {
  /**
   * On a terminal: `all` hands it over, so nothing is captured; `prompts` hands over stdin and stdout and captures
   * stderr; `input` (the default) hands over stdin alone. Captured output is still shown, masked.
   */
  terminal?: 'all' | 'prompts' | 'input';
  /** Captures stdout without showing it. */
  quiet?: boolean;
  /** Printed in place of the command; `false` prints nothing. */
  shownAs?: string | false;
}

/** What a plugin's step can do beyond the engine's context. */
export interface WorkContext extends StepContext, Pick<CheckContext, 'variables'> {
  /** Whether a command that is handed the terminal can ask the user. */
  readonly hasTerminal: boolean;
  /** Prints a command, runs it, and stops it on interruption. Any exit code is returned; of its output, the last MiB. */
  run(command: Command, options?: RunOptions): Promise<Finished>;
  /** Prints a change that is made without a process, such as an HTTP request, before it is made. */
  announce(text: string): void;
  /** A target's release notes in Markdown: worked out once, and the same on every resume. */
  notes(target: Target): Promise<string>;
  /** What this entry packed, with the bytes verified. Where they are gone, they are built again from the release commit. */
  artifacts(): Promise<PackedArtifact[]>;
  /** What the journal knows of them. It builds nothing, so `isDone` can use it. Empty before the first packing. */
  checksums(): ArtifactChecksum[];
}

export type PluginStep = ActionStep | EditStep;

interface Placed {
  phase: Phase;
  /** Tells several steps of one phase apart: `<phase>:<name>:<part>`. */
  part?: string;
  title: string;
}

export interface ActionStep extends Placed, Omit<Step<WorkContext>, 'mark' | 'before' | 'neededBy'> {
  /** Where its work goes, for the dry run. It may ask a service, but changes nothing. */
  destination?(): Promise<string>;
  /**
   * Whether a register or publish step reads the project's files, and so may run only while they are the release
   * commit's. By default it does, unless its entry packs.
   */
  readsFiles?: boolean;
  /**
   * Whether any part of its work is, or may be, public. While nothing is, a fix can still get into the release.
   * Without it, a step that failed counts as possibly public.
   */
  hasPublished?(context: WorkContext): Promise<boolean>;
}

/** Checks and dry runs give only the notes. */
export type EditContext = Pick<WorkContext, 'notes'> & Partial<Pick<WorkContext, 'run' | 'recall'>>;

/** A step that only edits files. It gets its check, `isDone` and `undo` for free. */
export interface EditStep extends Placed {
  /** Works the edits out from the files as they are now. Files that are already right give no change. */
  edits(context: EditContext): Promise<FileEdit[]>;
}
