import { completeAttributes, ineffectiveFields } from '../definitions/assign.ts';
import {
  type Attributes,
  type AttributeValue,
  byteArray,
  defaultsOf,
  type Field,
  type Fields,
} from '../definitions/fields.ts';
import { FarglassError, toFailure } from '../errors.ts';
import { isXmlObject, type XmlField, type XmlNode, type XmlObject } from '../xml/nodes.ts';
import { childField, childObjects } from '../xml/read.ts';
import { valueFromXml } from '../xml/values.ts';
import { convertedField, currentFieldName, currentValue, isRemovedField } from './old-names.ts';

/** A field of a file that has no effect. A nested field's name is its path, with dots. */
export interface Ignored {
  name: string;
  reason: string;
}

interface Shape {
  /** Of the definition or the nested type. */
  name: string;
  fields: Fields;
}

interface Place {
  path: string;
  ignore(name: string, reason: string): void;
}

/** The checked values that an object sets, in the order of its definition, and those that have no effect. */
export function changesFromXml(
  object: XmlObject,
  shape: Shape,
  current: Attributes,
): { changes: Attributes; ignored: Ignored[] } {
  const reasons = new Map<string, string>();
  const changes = readObject(object, shape, current, { path: '', ignore: (name, reason) => reasons.set(name, reason) });
  return { changes, ignored: [...reasons].map(([name, reason]) => ({ name, reason })) };
}

/** A bad merge can double every line of a file, which nests each object in a copy of itself. */
export function innermost(object: XmlObject): XmlObject {
  const [only] = object.children;
  return object.children.length === 1 && isXmlObject(only) && only.name === object.name ? innermost(only) : object;
}

function readObject(outer: XmlObject, shape: Shape, current: Attributes, place: Place): Attributes {
  const object = expandCompactPoints(innermost(outer));
  const { name: owner, fields } = shape;
  const changes: Attributes = {};
  const written = new Map<string, string>();
  const itemTypes = new Set<string>();
  for (const [name, field] of Object.entries(fields)) {
    if (field.kind !== 'objectList') continue;
    itemTypes.add(field.typeName);
    const item = { name: field.typeName, fields: field.fields };
    changes[name] = childObjects(object, field.typeName).map((child) =>
      readWhole(child, item, defaultsOf(field.fields), { ...place, path: `${place.path}${name}.` }),
    );
  }
  for (const node of object.children.filter(({ name }) => !itemTypes.has(name))) {
    const path = place.path + node.name;
    const name = currentFieldName(owner, fields, node.name);
    const old = convertedField(owner, node.name);
    if (name !== undefined) {
      if (written.has(name)) continue;
      written.set(name, path);
      const value = readValue(node, fields[name], current[name], { ...place, path });
      if (value !== undefined) Object.assign(changes, checked(shape, name, value, { ...place, path }));
    } else if (old && !isXmlObject(node)) {
      const value = valueFromXml(old.field, node) ?? old.field.default;
      for (const [successor, converted] of Object.entries(old.changes(value, { ...current, ...changes }))) {
        if (!written.has(successor)) Object.assign(changes, checked(shape, successor, converted, { ...place, path }));
      }
    } else {
      place.ignore(path, isRemovedField(owner, node.name) ? 'VisIt no longer has it' : `${owner} has no such field`);
    }
  }
  for (const name of ineffectiveFields(fields, changes)) {
    place.ignore(written.get(name) ?? place.path + name, 'it is kept, but Farglass does not use it');
  }
  return Object.fromEntries(Object.keys(fields).flatMap((name) => (name in changes ? [[name, changes[name]]] : [])));
}

function readWhole(object: XmlObject, shape: Shape, current: Attributes, place: Place): Attributes {
  return { ...current, ...readObject(object, shape, current, place) };
}

/** A value that VisIt may allow and we do not is clamped or left out, and reported, so that the rest of the file still loads. */
function checked({ name: owner, fields }: Shape, name: string, value: AttributeValue, place: Place): Attributes {
  const field = fields[name];
  if ((field.kind === 'int' || field.kind === 'double') && typeof value === 'number') {
    const nearest = Math.min(Math.max(value, field.min ?? value), field.max ?? Infinity);
    if (nearest !== value) place.ignore(place.path, `${value} is out of range, so ${nearest} is used`);
    return { [name]: nearest };
  }
  try {
    const changes = { [name]: currentValue(owner, name, value) };
    return completeAttributes({ name: owner, fields: { [name]: field } }, changes);
  } catch (error) {
    place.ignore(place.path, toFailure(error).message.replace(`${owner}.${name}`, 'it').replace(/\.$/, ''));
    return {};
  }
}

function readValue(node: XmlNode, field: Field, current: AttributeValue, place: Place): AttributeValue | undefined {
  if (field.kind === 'color') {
    const bytes = isXmlObject(node) ? childField(unwrap(node, 'ColorAttribute'), 'color') : node;
    return bytes && valueFromXml(byteArray([]), { ...bytes, name: place.path });
  }
  if (field.kind === 'object' || field.kind === 'objectList') {
    if (!isXmlObject(node) || field.kind === 'objectList')
      throw new FarglassError(`${place.path} must be a ${field.typeName}.`);
    const shape = { name: field.typeName, fields: field.fields };
    const base = field.typeName.endsWith('List') ? defaultsOf(field.fields) : (current as Attributes);
    return readWhole(unwrap(node, field.typeName), shape, base, { ...place, path: `${place.path}.` });
  }
  if (isXmlObject(node)) throw new FarglassError(`${place.path} must be a Field, not an Object.`);
  return valueFromXml(field, { ...node, name: place.path }) ?? (field.kind.endsWith('Vector') ? [] : undefined);
}

/** A nested value is an object named for the field that holds an object named for the type. */
function unwrap(node: XmlObject, typeName: string): XmlObject {
  return childObjects(node, typeName)[0] ?? node;
}

/** A colour table may hold its points as two flat lists. */
function expandCompactPoints(object: XmlObject): XmlObject {
  const [colors, positions] = ['compactColors', 'compactPositions'].map((name) => childField(object, name));
  if (!colors || !positions) return object;
  if (colors.tokens.length !== 4 * positions.tokens.length) {
    throw new FarglassError('compactColors must hold four bytes for each of compactPositions.');
  }
  const points = positions.tokens.map((position, i): XmlObject => {
    const children: XmlField[] = [
      { ...colors, name: 'colors', tokens: colors.tokens.slice(4 * i, 4 * i + 4) },
      { ...positions, name: 'position', tokens: [position] },
    ];
    return { name: 'ColorControlPoint', children };
  });
  return {
    ...object,
    children: [...points, ...object.children.filter((node) => node !== colors && node !== positions)],
  };
}
