import { attributeType } from '../../shared/attribute-files/attribute-file.ts';
import { completeAttributes, ineffectiveFields } from '../../shared/definitions/assign.ts';
import type { Definition } from '../../shared/definitions/definition.ts';
import type { Attributes, Fields } from '../../shared/definitions/fields.ts';
import { OPERATORS } from '../../shared/definitions/operators/all.ts';
import { PLOTS } from '../../shared/definitions/plots/all.ts';
import { ScriptAnnotation as Annotation } from '../../shared/definitions/views/annotation.ts';
import { ANNOTATION_OBJECTS } from '../../shared/definitions/views/annotation-objects.ts';
import { View2D, View3D, ViewCurve } from '../../shared/definitions/views/cameras.ts';
import { Legend } from '../../shared/definitions/views/legend.ts';
import { Light, ScriptRendering } from '../../shared/definitions/views/rendering.ts';
import { inAssignmentOrder } from '../../shared/scripting/assignment-order.ts';
import { ExportDB, SESSION_SETTINGS } from '../../shared/scripting/settings.ts';
import { STAND_INS } from '../../shared/scripting/stand-ins.ts';
import {
  IDLE_OPERATORS,
  MachineProfile,
  STORED_SETTINGS,
  ViewAxisArray,
} from '../../shared/scripting/stored-settings.ts';
import { PythonError, type SentObject } from './calls.ts';
import type { Session } from './session/session.ts';

interface ObjectType {
  definition: Definition;
  /** Scripts make one by its name. The others are parts of an object, or come from a function. */
  constructible: boolean;
}

export { Annotation };

export const liveType = ({ name }: Definition): string => `${name}Object`;

const CONSTRUCTIBLE_PARTS = /^(Color|Gaussian)(ControlPoint|Attribute)(List)?$|^FontAttributes$|^LaunchProfile$/;

/** By the name of the Python class. */
export function objectTypes(): Map<string, ObjectType> {
  const types = new Map<string, ObjectType>();
  const add = (type: string, definition: Definition, constructible: boolean): void => {
    if (types.has(type)) return;
    types.set(type, { definition, constructible });
    for (const field of Object.values(definition.fields)) {
      if (!('typeName' in field)) continue;
      const part = { name: field.typeName, summary: `Part of ${type}.`, fields: field.fields };
      add(field.typeName, part, CONSTRUCTIBLE_PARTS.test(field.typeName));
    }
  };
  const others = [View3D, View2D, ViewCurve, Annotation, ExportDB, Light, ScriptRendering, ...SESSION_SETTINGS];
  const scriptsOnly = [...STAND_INS, ...IDLE_OPERATORS, ...STORED_SETTINGS, ViewAxisArray, MachineProfile];
  for (const definition of [...PLOTS, ...OPERATORS, ...others, ...scriptsOnly])
    add(attributeType(definition), definition, true);
  for (const definition of [...ANNOTATION_OBJECTS, Legend]) add(liveType(definition), definition, false);
  return types;
}

export function definitionOf(type: string): Definition {
  const found = objectTypes().get(type);
  if (!found) throw new PythonError('VisItException', `There is no attribute type ${type}.`);
  return found.definition;
}

export function objectFor(
  definition: Definition,
  attributes: Attributes,
  type = attributeType(definition),
): SentObject {
  const known = Object.entries(attributes).filter(([name]) => Object.hasOwn(definition.fields, name));
  return { $type: type, fields: completeAttributes(definition, Object.fromEntries(known)) };
}

/** Every field of an object from a script, checked. Says which of them have no effect. */
export function attributesOf(session: Session, { $type, fields }: SentObject): Attributes {
  const definition = definitionOf($type);
  const attributes = completeAttributes(definition, withinLimits(session, $type, definition.fields, fields));
  for (const name of withoutEffect(definition.fields, attributes)) session.sayOnce(`${$type}.${name} has no effect.`);
  return inAssignmentOrder(definition, attributes);
}

/** VisIt takes any number, so refusing one would cost a script all the other fields of its object. */
function withinLimits(session: Session, type: string, fields: Fields, sent: Attributes): Attributes {
  const entries = Object.entries(sent).map(([name, value]) => {
    const field = fields[name];
    if (typeof value !== 'number' || (field?.kind !== 'int' && field?.kind !== 'double')) return [name, value];
    const nearest = Math.min(field.max ?? Infinity, Math.max(field.min ?? -Infinity, value));
    if (nearest !== value) session.sayOnce(`${type}.${name} cannot be ${value}, so it is ${nearest}.`);
    return [name, nearest];
  });
  return Object.fromEntries(entries);
}

function withoutEffect(fields: Fields, attributes: Attributes): string[] {
  const nested = Object.entries(fields).flatMap(([name, field]) =>
    field.kind === 'object' && field.effect !== 'none'
      ? withoutEffect(field.fields, attributes[name] as Attributes).map((inner) => `${name}.${inner}`)
      : [],
  );
  return [...ineffectiveFields(fields, attributes), ...nested];
}
