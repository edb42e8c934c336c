import type { Attributes, AttributeValue } from '../definitions/fields.ts';
import { FarglassError } from '../errors.ts';
import { isXmlObject, type XmlField, type XmlNode, type XmlObject } from '../xml/nodes.ts';
import { childField, childObjects, namingFile, readXml } from '../xml/read.ts';
import { survivesVisit } from '../xml/tokens.ts';
import { type PlainField, valueFromXml, valueToXml } from '../xml/values.ts';
import { writeXml } from '../xml/write.ts';
import { LAUNCH_FIELDS, MACHINE_FIELDS, OUR_LAUNCH_FIELDS, OUR_MACHINE_FIELDS } from './fields.ts';
import { machineObjects } from './older-shapes.ts';
import { type HostProfile, type LaunchProfile, newHostProfile, newLaunchProfile } from './profile.ts';

const FORMAT_VERSION = 1;
const VERSION_FIELD = 'farglassVersion';
const IMPORTED_FIELD = 'farglassImported';

/** Not kept as unknown fields. A password has no place in a file. */
const NOT_KEPT = new Set([VERSION_FIELD, IMPORTED_FIELD, 'password', 'activeProfile', 'LaunchProfile']);

/** What one file says about one machine. VisIt saves only the changes to a site's profile, so any field may lack. */
export interface ProfileLayer {
  fields: Partial<Omit<HostProfile, 'launchProfiles'>>;
  launchProfiles: Partial<LaunchProfile>[];
  /** We stored it, so it holds the whole profile. */
  whole: boolean;
  /** It came from someone else, so its commands need the user's approval. */
  imported: boolean;
}

export function readProfileLayers(content: Uint8Array | string, fileName: string): ProfileLayer[] {
  const root = readXml(content, fileName);
  const machines = machineObjects(root);
  if (machines.length === 0) {
    throw new FarglassError(`${fileName} is not a host profile: it holds ${root.name || 'an object with no name'}.`);
  }
  return namingFile(fileName, () => machines.map(layerOf));
}

/** The profiles of one file by themselves, with defaults filled in. */
export function readProfiles(content: Uint8Array | string, fileName: string): HostProfile[] {
  return readProfileLayers(content, fileName).map((layer) => overlay(undefined, layer));
}

function layerOf(machine: XmlObject): ProfileLayer {
  const version = Number(childField(machine, VERSION_FIELD)?.tokens[0] ?? 0);
  if (version > FORMAT_VERSION) throw new FarglassError('a newer Farglass wrote it. Update Farglass to use it.');
  const fields: ProfileLayer['fields'] = readFields(machine, { ...MACHINE_FIELDS, activeProfile: ACTIVE_PROFILE });
  // A line that someone typed as one string is one line, not a line for each word.
  if (childField(machine, 'setupLines')?.type === 'string') fields.setupLines &&= [fields.setupLines.join(' ')];
  return {
    fields,
    launchProfiles: childObjects(machine, 'LaunchProfile')
      .map((launch): Partial<LaunchProfile> => readFields(launch, LAUNCH_FIELDS))
      .filter((launch) => launch.profileName !== undefined),
    whole: version > 0,
    imported: childField(machine, IMPORTED_FIELD) !== undefined,
  };
}

const ACTIVE_PROFILE: PlainField = { kind: 'int', default: -1 };

function readFields(object: XmlObject, table: Record<string, PlainField>): { unknownFields: XmlNode[] } {
  const values: Attributes = {};
  for (const [name, field] of Object.entries(table)) {
    const node = childField(object, name);
    const value = node && valueFromXml(field, node);
    if (value !== undefined && (field.kind !== 'enum' || field.values.includes(String(value)))) values[name] = value;
  }
  const unknownFields = object.children.filter(({ name }) => !Object.hasOwn(table, name) && !NOT_KEPT.has(name));
  return { ...values, unknownFields };
}

/** Field by field, with launch profiles matched by name, as VisIt does. */
export function overlay(below: HostProfile | undefined, layer: ProfileLayer): HostProfile {
  const base = below && !layer.whole ? below : newHostProfile();
  const launchProfiles = [...base.launchProfiles];
  for (const launch of layer.launchProfiles) {
    const found = launchProfiles.findIndex(({ profileName }) => profileName === launch.profileName);
    const index = found < 0 ? launchProfiles.length : found;
    launchProfiles[index] = merge(launchProfiles[index] ?? newLaunchProfile(), launch);
  }
  const profile = { ...merge<HostProfile>(base, layer.fields), launchProfiles };
  if (profile.activeProfile >= launchProfiles.length) profile.activeProfile = launchProfiles.length > 0 ? 0 : -1;
  return profile;
}

function merge<Whole extends { unknownFields: XmlNode[] }>(base: Whole, changes: Partial<Whole>): Whole {
  const added = changes.unknownFields ?? [];
  const kept = base.unknownFields.filter(({ name }) => !added.some((node) => node.name === name));
  return { ...base, ...changes, unknownFields: [...kept, ...added] };
}

/** A file for VisIt or for another person. */
export function exportProfile(profile: HostProfile): string {
  return writeXml(machineObject(profile, []));
}

/** A file for our own folder. */
export function storedProfile(profile: HostProfile, imported: boolean): string {
  const marks: XmlField[] = [{ name: VERSION_FIELD, type: 'int', tokens: [String(FORMAT_VERSION)] }];
  if (imported) marks.push({ name: IMPORTED_FIELD, type: 'bool', tokens: ['true'] });
  return writeXml(machineObject(profile, marks));
}

function machineObject(profile: HostProfile, marks: XmlField[]): XmlObject {
  const launches = profile.launchProfiles.map((launch) => {
    const { profileName, ...others } = LAUNCH_FIELDS;
    const name = valueToXml('profileName', profileName, launch.profileName);
    return { name: 'LaunchProfile', children: [...writeFields(launch, others), name] };
  });
  const active = valueToXml('activeProfile', ACTIVE_PROFILE, profile.activeProfile);
  return { name: 'MachineProfile', children: [...writeFields(profile, MACHINE_FIELDS), ...marks, ...launches, active] };
}

/** Our own fields are written only when set, so a profile that uses none of them is plain VisIt. */
function writeFields(values: HostProfile | LaunchProfile, table: Record<string, PlainField>): XmlNode[] {
  const known = Object.entries(table).flatMap(([name, field]) => {
    const value = Reflect.get(values, name) as AttributeValue;
    const isOurs = name in OUR_MACHINE_FIELDS || name in OUR_LAUNCH_FIELDS;
    return isOurs && String(value) === String(field.default) ? [] : [valueToXml(name, field, value)];
  });
  return [...known, ...values.unknownFields];
}

/** What VisIt will not read back as it was written. */
export function exportWarnings(profile: HostProfile): string[] {
  const fieldsOf = (node: XmlNode): XmlField[] => (isXmlObject(node) ? node.children.flatMap(fieldsOf) : [node]);
  return fieldsOf(machineObject(profile, []))
    .filter(({ name, tokens }) => !(name in OUR_MACHINE_FIELDS) && !tokens.every(survivesVisit))
    .map(({ name, tokens }) => `VisIt cannot hold every character of ${name} "${tokens.join(' ')}".`);
}

/** VisIt's own name for the file. */
export function profileFileName(name: string): string {
  return `host_${name
    .toLowerCase()
    .replace(/[^a-z0-9]/g, '_')
    .slice(0, 200)}.xml`;
}
