import { isXmlObject, type XmlField, type XmlNode, type XmlObject } from '../xml/nodes.ts';
import { childField } from '../xml/read.ts';
import { MACHINE_FIELDS } from './fields.ts';

/** The machines of a host file, of a list of profiles, or of a `config` file from before VisIt 2.0. */
export function machineObjects(root: XmlObject): XmlObject[] {
  const byHost = new Map<string, XmlObject[]>();
  for (const flat of objectsNamed(root, 'HostProfile')) {
    const host = childField(flat, 'host')?.tokens.join(' ') ?? 'localhost';
    byHost.set(host, [...(byHost.get(host) ?? []), flat]);
  }
  return [...objectsNamed(root, 'MachineProfile'), ...[...byHost.values()].map(machineFromFlat)];
}

function objectsNamed(object: XmlObject, name: string): XmlObject[] {
  if (object.name === name) return [object];
  return object.children.filter(isXmlObject).flatMap((child) => objectsNamed(child, name));
}

const isMachineField = ({ name }: XmlNode): boolean => Object.hasOwn(MACHINE_FIELDS, name);

/** Each flat profile repeats the machine's fields beside those of one launch profile. */
function machineFromFlat(flats: XmlObject[]): XmlObject {
  const active = flats.findIndex((flat) => childField(flat, 'active')?.tokens[0] === 'true');
  const parts = flats.map(withoutInstallPath);
  const main = parts[Math.max(0, active)];
  return {
    name: 'MachineProfile',
    children: [
      ...[main, ...parts].flat().filter(isMachineField),
      ...parts.map((nodes) => ({ name: 'LaunchProfile', children: nodes.filter((node) => !isMachineField(node)) })),
      { name: 'activeProfile', type: 'int', tokens: [String(active)] },
    ],
  };
}

/** The install path was a `-dir` pair among the arguments. */
function withoutInstallPath(flat: XmlObject): XmlNode[] {
  const old = childField(flat, 'arguments');
  const at = old?.tokens.indexOf('-dir') ?? -1;
  if (!old || at < 0) return flat.children;
  const directory: XmlField = { name: 'directory', type: 'string', tokens: old.tokens.slice(at + 1, at + 2) };
  return [...flat.children.filter((node) => node !== old), { ...old, tokens: old.tokens.toSpliced(at, 2) }, directory];
}
