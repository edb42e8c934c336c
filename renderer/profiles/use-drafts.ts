import { useState } from 'react';
import { type HostProfile, profileName } from '../../shared/profiles/profile.ts';
import type { ProfileEntry } from '../../shared/protocol/profiles.ts';
import { app } from '../connection.ts';

interface Drafts {
  /** The names of the profiles with changes. */
  unsaved: string[];
  profileOf(entry: ProfileEntry): HostProfile;
  edit(name: string, profile: HostProfile): void;
  discard(name: string): void;
  /** Resolves with the name that the profile has now. */
  save(name: string): Promise<string>;
}

/** Changes to host profiles, which last while the user looks at other hosts. */
export function useDrafts(entries: ProfileEntry[]): Drafts {
  const [drafts, setDrafts] = useState<ReadonlyMap<string, HostProfile>>(new Map());
  const profileOf = ({ name, profile }: ProfileEntry): HostProfile => drafts.get(name) ?? profile;
  const discard = (name: string): void => setDrafts((all) => new Map([...all].filter(([other]) => other !== name)));
  return {
    unsaved: entries
      .filter((entry) => drafts.has(entry.name) && JSON.stringify(profileOf(entry)) !== JSON.stringify(entry.profile))
      .map(({ name }) => name),
    profileOf,
    edit: (name, profile) => setDrafts((all) => new Map(all).set(name, profile)),
    discard,
    async save(name) {
      const profile = drafts.get(name);
      if (!profile) return name;
      await app.call('profiles.save', { profile, replaces: name });
      discard(name);
      return profileName(profile);
    },
  };
}
