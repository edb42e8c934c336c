import type { HostProfile } from '../profiles/profile.ts';
import type { Method } from '../rpc/methods.ts';
import type { EngineChoice } from './hosts.ts';

/** Later ones are laid over earlier ones of the same nickname. */
export type ProfileOrigin = 'shipped' | 'visit' | 'home';

export interface ProfileEntry {
  /** The nickname, or the host where there is none. */
  name: string;
  profile: HostProfile;
  /** The files that it was made from, in the order read. */
  files: { origin: ProfileOrigin; path: string }[];
  /** What the user last chose for an engine on this host. */
  lastChoice?: EngineChoice;
}

export interface ProfilesState {
  /** Sorted by name. */
  entries: ProfileEntry[];
  /** One sentence for each file that could not be read, or not surely. */
  problems: string[];
}

export interface ProfileMethods {
  'profiles.watch': Method<null, void, ProfilesState>;
  /** Reads the folders again. */
  'profiles.reload': Method<null>;
  /** `replaces` is the name that the profile had, when an existing one is edited. */
  'profiles.save': Method<{ profile: HostProfile; replaces?: string }>;
  /** Removes our file. A profile that is shipped or in VisIt's folder is hidden; its file stays. */
  'profiles.delete': Method<{ name: string }>;
  /** Removes our file, so that the shipped profile or VisIt's shows as it is. */
  'profiles.revert': Method<{ name: string }>;
  'profiles.import': Method<{ fileName: string; bytes: Uint8Array }, { names: string[] }>;
  'profiles.exportToVisit': Method<{ profile: HostProfile }, { path: string }>;
}
