import { LOCAL_HOST } from '../protocol/hosts.ts';
import type { HostProfile } from './profile.ts';

/** Why a profile cannot be saved. What only stops a launch is left for the launch to say. */
export function profileProblem(profile: HostProfile): string | undefined {
  if (!profile.host.trim()) return 'The host name is empty.';
  if (profile.hostNickname.toLowerCase() === LOCAL_HOST && profile.host !== LOCAL_HOST) {
    return `The nickname "${LOCAL_HOST}" always means this computer.`;
  }
  const names = profile.launchProfiles.map((launch) => launch.profileName);
  if (names.some((name) => !name.trim())) return 'A launch profile has no name.';
  const repeated = names.find((name, i) => names.indexOf(name) !== i);
  return repeated && `Two launch profiles are named "${repeated}".`;
}
