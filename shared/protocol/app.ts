import type { Attributes } from '../definitions/fields.ts';
import type { Method } from '../rpc/methods.ts';
import type { Command } from '../scene/commands.ts';
import type { Scene } from '../scene/document.ts';
import type { EngineMethods } from './engine.ts';
import type { FileMethods } from './files.ts';
import type { FollowMethods } from './following.ts';
import type { HostMethods } from './hosts.ts';
import type { ProfileMethods } from './profiles.ts';
import type { Answer, Question } from './questions.ts';
import type { CommandMethods, ScriptPageMethods } from './scripting.ts';
import type { SettingsMethods } from './settings.ts';

/** A host's own method, passed on to the host that the call names. */
type OnHost<Entry extends Method<object, unknown, unknown>> = Method<
  Entry['params'] & { host: string },
  Entry['result'],
  Entry['item']
>;

export interface SceneState {
  scene: Scene;
  canUndo: boolean;
  canRedo: boolean;
}

export interface SourceAddress {
  host: string;
  path: string;
}

export const MAX_DROPPED_BYTES = 2 ** 31;

/** The files of one batch share a folder. A file's chunks come in order. */
export interface DroppedChunk {
  batch: string;
  name: string;
  offset: number;
  bytes: Uint8Array;
}

export interface Preferences {
  theme: 'auto' | 'light' | 'dark';
  /** Newest first. */
  recentSources: SourceAddress[];
  recentFolders: SourceAddress[];
}

export interface AppState {
  version: string;
  preferences: Preferences;
  /** The names in the user's ssh config. */
  sshHosts?: string[];
  /** Work that an earlier run left when it was killed. */
  recovery?: { savedAtMs: number; sources: SourceAddress[]; plots: number };
  /** What the command line or the desktop asked to open. The window opens it as if picked, and says so. */
  toOpen: SourceAddress[];
  /** Problems that no request caused, such as a settings file that could not be read. It only grows. */
  warnings?: string[];
}

export interface SceneMethods {
  'scene.watch': Method<null, void, SceneState>;
  /**
   * All or none, as one step of undo. `$0` in an id stands for what the first command made, and so on.
   * Steps in a row with one `mergeKey` undo together, as the moves of a drag should.
   */
  'scene.apply': Method<{ commands: Command[]; mergeKey?: string }, { ids: (string | null)[] }>;
  'scene.undo': Method<null>;
  'scene.redo': Method<null>;
  /** Reads the headers and adds the source. With `plotIn`, also adds a fitting first plot to that view. */
  'source.open': Method<SourceAddress & { plotIn?: string }, { sourceId: string; plotId?: string }>;
  'source.reload': Method<{ sourceId: string } & Partial<SourceAddress>>;
  /** Writes the accretion disc on this computer, if it is not there yet. */
  'sample.create': Method<null, SourceAddress>;
  'session.export': Method<null, { text: string }>;
  /** Without `bytes`, `name` is a path on this computer. */
  'session.import': Method<{ name: string; bytes?: Uint8Array }, { passedOver?: string }>;
}

export interface DataMethods {
  'files.list': OnHost<FileMethods['list']>;
  'files.details': OnHost<FileMethods['details']>;
  'files.describe': OnHost<FileMethods['describe']>;
  'files.horizons': OnHost<FileMethods['horizons']>;
  'engine.draw': OnHost<EngineMethods['draw']>;
  'engine.query': OnHost<EngineMethods['query']>;
  'engine.export': OnHost<EngineMethods['export']>;
  'engine.exportSeries': OnHost<EngineMethods['exportSeries']>;
  /** A picture on this computer that an annotation names. */
  'image.read': Method<{ path: string }, { bytes: Uint8Array }>;
}

export interface UserMethods {
  'app.watch': Method<null, void, AppState>;
  'app.opened': Method<SourceAddress>;
  'recovery.resolve': Method<{ restore: boolean }>;
  'dropped.store': Method<DroppedChunk, SourceAddress>;
  'app.quit': Method<null>;
  'preferences.update': Method<Partial<Preferences>>;
  /** The `.ct` files of our home and of VisIt's, as ColorControlPointList attributes. */
  'colorTables.list': Method<null, { tables: Record<string, Attributes>; problems: string[] }>;
  'colorTables.save': Method<{ name: string; table: Attributes }>;
  'questions.watch': Method<null, void, { id: number; question: Question }[]>;
  'questions.answer': Method<{ id: number; answer: Answer }>;
}

/** What the main process serves to the window. */
export interface AppMethods
  extends SettingsMethods,
    SceneMethods,
    DataMethods,
    FollowMethods,
    UserMethods,
    HostMethods,
    CommandMethods,
    ProfileMethods {}

export interface Snapshot {
  png: Uint8Array;
  triangles: number;
  reduced: boolean;
  warnings: string[];
}

/** What the window, or a page with no window, serves to the main process. */
export interface WindowMethods extends ScriptPageMethods {
  /** Draws a view of this scene off screen. Fails with the cause if a plot does. */
  snapshot: Method<{ scene: Scene; viewId: string; width: number; height: number; clear?: boolean }, Snapshot>;
}
