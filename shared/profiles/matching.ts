import { FarglassError } from '../errors.ts';
import { type HostProfile, isPlaceholder, profileName } from './profile.ts';

const patternsOf = (list: string): string[] => list.split(/[\s,]+/).filter(Boolean);
const isLiteral = (pattern: string): boolean => !/[*?#]/.test(pattern);
/** The aliases that are names and not patterns. */
export const plainAliases = ({ hostAliases }: HostProfile): string[] => patternsOf(hostAliases).filter(isLiteral);
const same = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

/** `*` is any run, `?` one character and `#` one digit. Takes time in proportion to pattern times name. */
export function matchesPattern(pattern: string, name: string): boolean {
  const letters = [...name.toLowerCase()];
  let reached = [true, ...letters.map(() => false)];
  for (const sign of pattern.toLowerCase()) {
    const next = [sign === '*' && reached[0]];
    letters.forEach((letter, i) => {
      const fits = sign === '?' || (sign === '#' ? /\d/.test(letter) : sign === letter);
      next.push(sign === '*' ? next[i] || reached[i + 1] : reached[i] && fits);
    });
    reached = next;
  }
  return reached[letters.length];
}

/** A nickname wins over a host, and a host over an alias or pattern; among equals, the first in the list. */
export function findProfile(profiles: readonly HostProfile[], name: string): HostProfile | undefined {
  return (
    profiles.find((profile) => profileName(profile) === name) ??
    profiles.find((profile) => same(profileName(profile), name)) ??
    profiles.find((profile) => patternsOf(profile.host).some((host) => same(host, name))) ??
    profiles.find((profile) =>
      patternsOf(`${profile.host} ${profile.hostAliases}`).some((pattern) => matchesPattern(pattern, name)),
    )
  );
}

/** How to reach a profile's machine, with flags and placeholders already accounted for. */
interface SshSettings {
  host: string;
  user?: string;
  port?: number;
  gateway?: string;
  sshCommand?: string[];
}

/** `asked` is the name that found the profile; it is used where the profile holds only patterns. */
export function sshSettings(profile: HostProfile, asked?: string): SshSettings {
  const host = patternsOf(profile.host).find(isLiteral) ?? (asked === profileName(profile) ? undefined : asked);
  if (!host) {
    throw new FarglassError(`The profile "${profileName(profile)}" names no single host to connect to.`, {
      hint: 'Give it a host name without *, ? or #.',
    });
  }
  const user = profile.userName.trim();
  const settings = {
    host,
    user: user && !isPlaceholder(user) ? user : undefined,
    port: profile.sshPortSpecified && profile.sshPort > 0 ? profile.sshPort : undefined,
    gateway: (profile.useGateway && profile.gatewayHost.trim()) || undefined,
    sshCommand: customSshCommand(profile),
  };
  // ssh would take such a name for an option, and some options run commands.
  const option = [settings.host, settings.user, settings.gateway].find((name) => name?.startsWith('-'));
  if (option) throw new FarglassError(`"${option}" in the profile "${profileName(profile)}" is not a valid name.`);
  return settings;
}

export function customSshCommand(profile: HostProfile): string[] | undefined {
  const words = profile.sshCommand.filter(Boolean);
  return profile.sshCommandSpecified && words.length > 0 && words.join(' ') !== 'ssh' ? words : undefined;
}
