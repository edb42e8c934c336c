import { FarglassError } from '../../shared/errors.ts';
import { sshSettings } from '../../shared/profiles/matching.ts';
import { type HostProfile, newHostProfile, profileName } from '../../shared/profiles/profile.ts';
import { LOCAL_HOST } from '../../shared/protocol/hosts.ts';
import type { HostTarget } from '../ssh/target.ts';

export interface NamedHost {
  /** The same for every name of one account on one machine. */
  name: string;
  profile: HostProfile;
  /** The profile's name in the store. Absent for a host that has none. */
  stored?: string;
  /** The name that was asked for, less any user. */
  asked: string;
}

/** `text` is a nickname, host or alias, or a name that ssh knows; any of them may follow `user@`. */
export function nameHost(text: string, find: (name: string) => HostProfile | undefined): NamedHost {
  const whole = find(text);
  const at = whole && profileName(whole) === text ? -1 : text.lastIndexOf('@');
  const [user, asked] = [text.slice(0, Math.max(0, at)), text.slice(at + 1)];
  let found = at < 0 ? whole : find(asked);
  // A profile that reaches a cluster through a port on this computer does not take over the name.
  if (found && text === LOCAL_HOST && !isLocal(hostTarget(found, asked))) found = undefined;
  const profile = found ?? newHostProfile({ host: asked });
  if (!found && !/^[^\s,*?#-][^\s,*?#]*$/.test(asked)) {
    throw new FarglassError(`"${text}" is neither the name of a host profile nor a host name.`, {
      hint: '"farglass hosts list" shows the profiles.',
    });
  }
  const onlyPatterns = profile.host.split(/[\s,]+/).every((host) => !host || /[*?#]/.test(host));
  const base = onlyPatterns || text === LOCAL_HOST ? asked : profileName(profile);
  const otherUser = user !== '' && user !== profile.userName;
  return {
    name: otherUser ? `${user}@${base}` : base,
    profile: otherUser ? { ...profile, userName: user } : profile,
    stored: found && profileName(found),
    asked,
  };
}

export function hostTarget(profile: HostProfile, asked: string): HostTarget {
  const { gateway, ...settings } = sshSettings(profile, asked);
  const target: HostTarget = {
    ...settings,
    siteDirectory: profile.directory.trim() || undefined,
    installDirectory: profile.installDirectory.trim() || undefined,
    setupLines: setupLinesOf(profile),
  };
  if (!gateway) return target;
  // As in VisIt, the profile's user and port are the gateway's, unless the gateway names its own.
  const single = !gateway.includes(',');
  const user = single && settings.user && !gateway.includes('@') ? `${settings.user}@` : '';
  const port = single && settings.port && !gateway.includes(':') ? `:${settings.port}` : '';
  return { ...target, gateway: user + gateway + port, port: port ? undefined : settings.port };
}

export const setupLinesOf = (profile: HostProfile): string[] => profile.setupLines.filter((line) => line.trim());

export function isLocal({ host, port, gateway, sshCommand }: HostTarget): boolean {
  return host === LOCAL_HOST && !port && !gateway && !sshCommand;
}
