import { assignAttributes } from '../definitions/assign.ts';
import type { Definition } from '../definitions/definition.ts';
import { type Attributes, defaultsOf } from '../definitions/fields.ts';
import { OPERATORS } from '../definitions/operators/all.ts';
import { PLOTS } from '../definitions/plots/all.ts';
import { VIEW_DEFINITIONS } from '../definitions/views/all.ts';
import { FarglassError } from '../errors.ts';
import type { XmlObject } from '../xml/nodes.ts';
import { namingFile, readXml } from '../xml/read.ts';
import { writeXml } from '../xml/write.ts';
import { changesFromXml, type Ignored } from './from-xml.ts';
import { objectToXml } from './to-xml.ts';

interface AttributeFile {
  definition: Definition;
  /** What the file sets, under today's names, for a scene command. */
  changes: Attributes;
  /** The changes laid over the current attributes, or over the defaults. */
  attributes: Attributes;
  ignored: Ignored[];
}

/** What the file is loaded into. A file of another type is refused. */
interface LoadTarget {
  definition: Definition;
  current?: Attributes;
}

export const attributeType = ({ name, typeName }: Definition): string => typeName ?? `${name}Attributes`;

export function definitionOfType(type: string): Definition | undefined {
  return [...PLOTS, ...OPERATORS, ...VIEW_DEFINITIONS].find((definition) =>
    [attributeType(definition), `${definition.name}Attributes`].includes(type),
  );
}

/** Loading merges: a field that the file lacks keeps its value. */
export function readAttributeFile(content: Uint8Array | string, fileName: string, target?: LoadTarget): AttributeFile {
  return attributesFromXml(readXml(content, fileName), fileName, target);
}

const HINTS: Record<string, string> = {
  StreamlineAttributes: 'VisIt 3 replaced the Streamline plot with the IntegralCurve operator.',
  MachineProfile: 'It is a host profile. Import it in the host profile editor, or with "farglass hosts import".',
  ColorTable: 'It is a colour table.',
};

export function attributesFromXml(root: XmlObject, fileName: string, target?: LoadTarget): AttributeFile {
  const definition = target?.definition ?? definitionOfType(root.name);
  if (!definition || attributeType(definition) !== root.name) {
    const why = definition
      ? `not ${attributeType(definition)}`
      : 'which Farglass does not have as a plot, operator or view';
    throw new FarglassError(`${fileName} holds ${root.name || 'an object with no name'}, ${why}.`, {
      hint: Object.hasOwn(HINTS, root.name) ? HINTS[root.name] : undefined,
    });
  }
  return namingFile(fileName, () => {
    const current = { ...defaultsOf(definition.fields), ...target?.current };
    const { changes, ignored } = changesFromXml(root, definition, current);
    return { definition, changes, attributes: assignAttributes(definition, current, changes), ignored };
  });
}

export function writeAttributeFile(definition: Definition, attributes: Attributes): string {
  return writeXml(objectToXml(attributeType(definition), definition.fields, loadable(definition, attributes)));
}

/** Loading a Slice's named axis rewrites its normal, so a plane that has left that axis is saved as arbitrary. */
function loadable(definition: Definition, attributes: Attributes): Attributes {
  const rewritten = Object.entries(definition.onAssign?.('axisType', attributes) ?? {});
  const hasLeft = rewritten.some(([name, value]) => String(value) !== String(attributes[name] ?? value));
  return definition.name === 'Slice' && hasLeft ? { ...attributes, axisType: 'Arbitrary' } : attributes;
}

/** One line for each reason, to show after loading. Empty when everything had an effect. */
export function describeIgnored(ignored: readonly Ignored[]): string {
  const reasons = [...new Set(ignored.map(({ reason }) => reason))];
  const namesFor = (reason: string): string[] =>
    ignored.filter((item) => item.reason === reason).map(({ name }) => name);
  return reasons.map((reason) => `${namesFor(reason).join(', ')}: ${reason}.`).join('\n');
}
