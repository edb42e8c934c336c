import { completeAttributes } from '../../../shared/definitions/assign.ts';
import type { Attributes } from '../../../shared/definitions/fields.ts';
import { FarglassError } from '../../../shared/errors.ts';
import { type HostProfile, newHostProfile, newLaunchProfile, profileName } from '../../../shared/profiles/profile.ts';
import { profileProblem } from '../../../shared/profiles/validate.ts';
import { MachineProfile } from '../../../shared/scripting/stored-settings.ts';
import { action, getter, objectOf, type ScriptFunctions, type SentObject, text } from '../calls.ts';
import { objectFor } from '../object-types.ts';
import type { Session } from '../session/session.ts';

export const machineProfile = objectOf(MachineProfile);

/** Takes the place of the host's stored profile until Farglass ends. Nothing is written. */
export function adoptProfile({ backing }: Session, { fields }: SentObject): HostProfile {
  const { launchProfiles, ...machine } = completeAttributes(MachineProfile, fields);
  const profile = newHostProfile({
    ...machine,
    launchProfiles: (launchProfiles as Attributes[]).map(newLaunchProfile),
  });
  const problem = profileProblem(profile);
  if (problem) throw new FarglassError(problem);
  backing.profiles.useForThisRun(profileName(profile), profile);
  return profile;
}

const setProfile = action(
  'Uses a host profile for the rest of this run. No file changes.',
  { profile: machineProfile },
  (session, { profile }) => adoptProfile(session, profile),
);

export const MACHINE_PROFILE_FUNCTIONS: ScriptFunctions = {
  GetMachineProfileNames: getter('The hosts that have a profile.', {}, 'tuple[str, ...]', ({ backing }) => [
    ...new Set(backing.profiles.entries.map(({ profile }) => profile.host)),
  ]),
  GetMachineProfile: getter(
    "A copy of a host's profile, or a new one for a host that has none.",
    { host: text },
    'MachineProfile',
    (session, { host }) => {
      const { profiles } = session.backing;
      const found = profiles.find(host) ?? profiles.find(session.hostNamed(host));
      const {
        launchProfiles,
        unknownFields: _unknown,
        ...machine
      } = found?.profile ?? newHostProfile({ host: session.hostNamed(host) });
      const known = launchProfiles.map(({ unknownFields: _unknown, ...launch }) => launch);
      return objectFor(MachineProfile, { ...machine, launchProfiles: known });
    },
  ),
  SetMachineProfile: setProfile,
  AddMachineProfile: setProfile,
  RemoveMachineProfile: action(
    "Forgets a host's profile for the rest of this run.",
    { host: text },
    ({ backing: { profiles } }, { host }) => {
      const found = profiles.find(host);
      if (!found) throw new FarglassError(`There is no host profile for ${host}.`);
      profiles.useForThisRun(found.name, null);
    },
  ),
};
