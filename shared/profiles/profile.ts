import { type AttributesOf, defaultsOf } from '../definitions/fields.ts';
import type { XmlNode } from '../xml/nodes.ts';
import { LAUNCH_FIELDS, MACHINE_FIELDS } from './fields.ts';

interface KeepsUnknown {
  /** What the file held that we do not know. It is written back as it was. */
  unknownFields: XmlNode[];
}

export type LaunchProfile = AttributesOf<typeof LAUNCH_FIELDS> & KeepsUnknown;

export type HostProfile = AttributesOf<typeof MACHINE_FIELDS> &
  KeepsUnknown & {
    launchProfiles: LaunchProfile[];
    /** An index into `launchProfiles`; negative means the first. */
    activeProfile: number;
  };

export function newLaunchProfile(fields: Partial<LaunchProfile> = {}): LaunchProfile {
  return { ...defaultsOf(LAUNCH_FIELDS), unknownFields: [], ...fields };
}

export function newHostProfile(fields: Partial<HostProfile> = {}): HostProfile {
  return { ...defaultsOf(MACHINE_FIELDS), launchProfiles: [], activeProfile: -1, unknownFields: [], ...fields };
}

/** The profile's identity and its name in menus. */
export function profileName(profile: Pick<HostProfile, 'hostNickname' | 'host'>): string {
  return profile.hostNickname || profile.host;
}

/** The launch fields that count only while the flag `...Set` is on. */
export type FlaggedText = {
  [Name in keyof LaunchProfile]: `${Name}Set` extends keyof LaunchProfile
    ? LaunchProfile[Name] extends string
      ? Name
      : never
    : never;
}[keyof LaunchProfile];

export function textInForce(launch: LaunchProfile, name: FlaggedText): string | undefined {
  return (launch[`${name}Set`] && launch[name].trim()) || undefined;
}

/** Whether a site left this for the user to replace, as with `WORKGROUP`, `<account>` or `YOUR_USERNAME`. */
export function isPlaceholder(text: string): boolean {
  return (
    /^(MY[-_ ]?)?(WORKGROUP|GROUP|ACCOUNT|BANK|PROJECT|ALLOCATION|USER)([-_ ]?(ID|NAME|CODE|NUMBER))?$/.test(text) ||
    /^(notset|change[-_ ]?me|x{3,}|your[-_ ].*|<.*>|\[.*\]|«.*»)$/i.test(text)
  );
}
