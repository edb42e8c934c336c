import type { Failure } from '../errors.ts';
import type { Method } from '../rpc/methods.ts';
import type { ImageSize } from './scripting.ts';

export interface FollowChoices {
  /** The views move to each new step. Without it, a running simulation's cycle is held. */
  newest: boolean;
  /** A running simulation waits for the viewer at each cycle. */
  every: boolean;
}

export interface FollowStatus extends FollowChoices {
  /** Why the next step is held back. */
  waiting?: string;
  /** Why no more steps will come. */
  ending?: 'finished' | Failure;
}

export interface RecordingStatus {
  folder: string;
  saved: number;
  /** The name of the latest image. */
  latest?: string;
  ending?: 'finished' | Failure;
}

export interface FollowingState {
  /** By source id. */
  sources: Record<string, FollowStatus | undefined>;
  recordings: Record<string, RecordingStatus | undefined>;
}

/** A file on a host, or one that was dropped or picked. */
export type ActionsFile = { host: string; path: string } | { name: string; bytes: Uint8Array };

export interface RecordingRequest {
  sourceId: string;
  /** On this computer. */
  folder: string;
  /** Such as `image_%04d`. */
  name: string;
  size: ImageSize;
  /** The step to start with. */
  firstState: number;
  /** Pass over the images that are there already. */
  resume: boolean;
  /** Drawn in place of the scene as it is now. */
  actions?: ActionsFile;
}

/** Sources that are still being written, and the images saved of them. */
export interface FollowMethods {
  'following.watch': Method<null, void, FollowingState>;
  /** Starts following, or changes how. */
  'following.set': Method<{ sourceId: string } & Partial<FollowChoices>>;
  'following.stop': Method<{ sourceId: string }>;
  /** The views have drawn this step, or have failed to. */
  'following.shown': Method<{ sourceId: string; key: string }>;
  /** Returns as the saving starts. */
  'recording.start': Method<RecordingRequest>;
  /** Also clears one that has ended. */
  'recording.stop': Method<{ sourceId: string }>;
  /** Null where the file holds no Ascent actions. */
  'actions.describe': Method<ActionsFile, { plots: string[]; ignored: string } | null>;
  /** Draws the file's scenes of a source, the first in this view. Null where it holds no Ascent actions. */
  'actions.open': Method<{ file: ActionsFile; sourceId?: string; viewId: string }, { ignored: string } | null>;
}

export const mayHoldActions = (name: string): boolean => /\.(json|ya?ml)$/i.test(name);

export const DEFAULT_IMAGE_NAME = 'image_%04d';
