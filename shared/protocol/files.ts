import type { Method } from '../rpc/methods.ts';
import type { SourceInfo, SourceNews } from './catalog.ts';
import type { HorizonMethods } from './horizons.ts';
import type { CarriesPlugins } from './plugins.ts';

export interface DirectoryEntry {
  /** A series is named as VisIt names it, `disc_*.vtu database`, and opens by that name. */
  name: string;
  kind: 'directory' | 'file' | 'series' | 'simulation';
  /** The number of files in a series. */
  count?: number;
}

export interface ListRequest {
  /** `~` and relative paths start from the home folder. */
  path: string;
  hidden?: boolean;
  /** Numbered files become one series unless this is false. */
  group?: boolean;
  /** Text or a `*` and `?` pattern that names must match; folders always pass. */
  filter?: string;
  /** By name unless given. The other orders cost a call to the file system for each entry. */
  sortBy?: 'name' | 'modified' | 'size';
  descending?: boolean;
  offset?: number;
  /** All the rest unless given. */
  limit?: number;
}

/** A page of a folder: folders first, then by name with numbers in order. */
export interface Listing {
  path: string;
  parent: string | null;
  separator: string;
  total: number;
  entries: DirectoryEntry[];
}

/** A series has those of its last file. */
export interface FileDetails {
  bytes: number;
  modifiedMs: number;
}

export const MAX_SMALL_FILE_BYTES = 2 ** 20;

export interface FollowRequest {
  path: string;
  /** Return after the first news, and fail if the source is not there. */
  once?: boolean;
  /** Every step is wanted: a simulation waits for `stepDone`, and files are read for their cycles however long it takes. */
  every?: boolean;
  /** The step of a simulation that was seen last before a lost connection, so that those missed can be counted. */
  lastKey?: string;
}

/** The metadata server's view of the files on its host. */
export interface FileMethods extends HorizonMethods {
  list: Method<ListRequest, Listing>;
  /** Asked only for rows on screen, since each costs a call to the file system. */
  details: Method<{ directory: string; names: string[] }, (FileDetails | null)[]>;
  /** Returns the path made absolute. It attaches to a simulation, unless only a `glance` at its variables is wanted. */
  describe: Method<
    { path: string; state?: number; glance?: boolean } & CarriesPlugins,
    { path: string; info: SourceInfo }
  >;
  /** A small file, or enough of a larger one to show that it is larger. */
  readStart: Method<{ path: string }, Uint8Array>;
  /** Sends the complete steps, and again at each change. Returns when a live run ends. */
  follow: Method<FollowRequest & CarriesPlugins, void, SourceNews>;
  /** The viewer has finished with this step and those before it, so a simulation that waits may go on. */
  stepDone: Method<{ path: string; key: string }>;
}
