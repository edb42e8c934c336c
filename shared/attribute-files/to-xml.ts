import {
  type Attributes,
  type AttributeValue,
  byteArray,
  type Field,
  type Fields,
  int,
} from '../definitions/fields.ts';
import type { XmlNode, XmlObject } from '../xml/nodes.ts';
import { valueToXml } from '../xml/values.ts';

/** VisIt stores these enums as numbers. */
const NUMBERED = new Set(['pointType', 'xScale', 'yScale', 'domainScale', 'rangeScale']);

/** Writes every field, so that loading the file gives the same picture whatever was set before. */
export function objectToXml(typeName: string, fields: Fields, attributes: Attributes): XmlObject {
  const children = Object.entries(fields).flatMap(([name, field]) =>
    nodesOf(name, field, attributes[name] ?? field.default),
  );
  return { name: typeName, children };
}

function nodesOf(name: string, field: Field, value: AttributeValue): XmlNode[] {
  switch (field.kind) {
    case 'color':
      return [{ name, children: [objectToXml('ColorAttribute', { color: byteArray([]) }, { color: value })] }];
    case 'object':
      return [{ name, children: [objectToXml(field.typeName, field.fields, value as Attributes)] }];
    case 'objectList':
      return (value as Attributes[]).map((item) => objectToXml(field.typeName, field.fields, item));
    default:
      return field.kind === 'enum' && NUMBERED.has(name)
        ? [valueToXml(name, int(0), field.values.indexOf(String(value)))]
        : [valueToXml(name, field, value)];
  }
}
