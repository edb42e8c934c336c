import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import {
  attributeType,
  describeIgnored,
  readAttributeFile,
  writeAttributeFile,
} from '../../../shared/attribute-files/attribute-file.ts';
import {
  convertedField,
  currentFieldName,
  currentValue,
  isRemovedField,
  removedValue,
} from '../../../shared/attribute-files/old-names.ts';
import { assignAttributes, completeAttributes } from '../../../shared/definitions/assign.ts';
import type { Definition } from '../../../shared/definitions/definition.ts';
import type { Attributes, Field } from '../../../shared/definitions/fields.ts';
import { OPERATORS } from '../../../shared/definitions/operators/all.ts';
import { PLOTS } from '../../../shared/definitions/plots/all.ts';
import { isPluginName } from '../../../shared/definitions/registry.ts';
import { ScriptRendering } from '../../../shared/definitions/views/rendering.ts';
import { SESSION_SETTINGS } from '../../../shared/scripting/settings.ts';
import { STORED_SETTINGS, ViewAxisArray } from '../../../shared/scripting/stored-settings.ts';
import { suggest } from '../../../shared/text.ts';
import { readSettingsFile } from '../../read-user-file.ts';
import { writeAtomically } from '../../write-atomically.ts';
import {
  action,
  anything,
  getter,
  objectOf,
  PythonError,
  type ScriptFunctions,
  type SentObject,
  sentObject,
  several,
  text,
  whole,
} from '../calls.ts';
import { Annotation, attributesOf, definitionOf, objectFor } from '../object-types.ts';
import { typeSchemas } from '../package/type-schemas.ts';
import type { Session } from '../session/session.ts';
import { plotsOfType } from './plots.ts';
import { cameraInUse } from './views.ts';

async function valuesInUse(session: Session, definition: Definition): Promise<Attributes | undefined> {
  if (definition === Annotation) return session.view.annotation;
  if (definition === ScriptRendering) return session.view.rendering;
  const operators = session.activePlots.flatMap((plot) => plot.operators);
  const node =
    plotsOfType(session, definition.name).at(0) ?? operators.findLast(({ type }) => type === definition.name);
  return node?.attributes ?? cameraInUse(session, definition);
}

/** A script reads an old field's values from today's object, where a field that took them over numbers them its own way. */
function byTodaysNumbers({ fields }: Definition, old: Field, value: unknown): unknown {
  for (const field of Object.values(fields)) {
    const tookOver =
      old.kind === 'enum' && field.kind === 'enum' && old.values.every((name) => field.values.includes(name));
    if (tookOver) return field.values[Number(value)];
  }
  return value;
}

/** What Python cannot settle alone: an old name, or a field that rewrites others. Returns the fields to change. */
function assign(session: Session, { $type, fields }: SentObject, name: string, value: unknown): Attributes {
  const definition = definitionOf($type);
  const current = completeAttributes(definition, fields);
  const renamed = currentFieldName(definition.name, definition.fields, name);
  if (renamed === name) return assignAttributes(definition, current, { [name]: value });
  if (renamed) return { [renamed]: value as Attributes[string] };
  const old = convertedField(definition.name, name);
  if (old) {
    const owner = { name: $type, fields: { [name]: old.field } };
    return old.changes(
      completeAttributes(owner, { [name]: byTodaysNumbers(definition, old.field, value) })[name],
      current,
    );
  }
  if (!isRemovedField(definition.name, name)) {
    throw new PythonError(
      'NameError',
      `${$type} has no field "${name}". ${suggest(name, Object.keys(definition.fields))}`,
    );
  }
  session.sayOnce(`${$type}.${name} is no longer in VisIt, and has no effect.`);
  return {};
}

/** An old name that a script reads: today's name of a field, or the number of a value. */
function readOldName({ name: owner, fields }: Definition, name: string): string | number | null {
  for (const [fieldName, field] of Object.entries(fields)) {
    const today = currentValue(owner, fieldName, name);
    if (field.kind === 'enum' && today !== name) return field.values.indexOf(today as string);
  }
  return (
    removedValue(owner, name) ??
    currentFieldName(owner, fields, name) ??
    (isRemovedField(owner, name) || convertedField(owner, name) ? 0 : null)
  );
}

/** Setting how to save, pick or render changes no default, so a new object does not bring the last one's values. */
function defaultsFor(session: Session, definition: Definition): Attributes {
  const isSetting = [...SESSION_SETTINGS, ...STORED_SETTINGS, ScriptRendering].some(
    ({ name }) => name === definition.name,
  );
  return isSetting ? session.settingAtStart(definition) : session.setting(definition);
}

function fileDefinition({ $type }: SentObject): Definition {
  if (!$type.endsWith('Attributes'))
    throw new PythonError('VisItException', `A ${$type} object cannot be kept in an attribute file.`);
  return definitionOf($type);
}

const settingFunctions = (definition: Definition, noun = attributeType(definition)): ScriptFunctions => {
  const type = attributeType(definition);
  return {
    [`Get${noun}`]: getter(`A copy of the ${type} in use.`, {}, type, (session) =>
      objectFor(definition, session.setting(definition)),
    ),
    [`Set${noun}`]: action(definition.summary, { attributes: objectOf(definition) }, (session, { attributes }) =>
      session.stored.set(definition.name, attributesOf(session, attributes)),
    ),
    ...(['Pick', 'QueryOverTime'].includes(definition.name) && {
      [`Reset${type}`]: action(`Goes back to the default ${type}.`, {}, (session) =>
        session.stored.delete(definition.name),
      ),
    }),
  };
};

export const OBJECT_FUNCTIONS: ScriptFunctions = {
  ...Object.assign({}, ...[...SESSION_SETTINGS, ...STORED_SETTINGS].map((one) => settingFunctions(one))),
  ...settingFunctions(ViewAxisArray, ViewAxisArray.name),
  SaveAttribute: action(
    'Writes an attribute object as an XML file.',
    { file: text, attributes: sentObject },
    (session, { file, attributes }) => {
      const definition = fileDefinition(attributes);
      return writeAtomically(
        resolve(session.directory, file),
        writeAttributeFile(definition, completeAttributes(definition, attributes.fields)),
      );
    },
  ),
  _loadAttribute: getter('', { file: text, attributes: sentObject }, 'Any', async (session, { file, attributes }) => {
    const definition = fileDefinition(attributes);
    const named = resolve(session.directory, file);
    const path = !existsSync(named) && existsSync(`${named}.xml`) ? `${named}.xml` : named;
    const current = completeAttributes(definition, attributes.fields);
    const loaded = readAttributeFile(await readSettingsFile(path, (warning) => session.say(warning)), path, {
      definition,
      current,
    });
    if (loaded.ignored.length > 0) session.sayOnce(`${path}: ${describeIgnored(loaded.ignored)}`);
    return loaded.attributes;
  }),
  WriteConfigFile: action(
    'Saves the defaults that the script has set, and its colour tables, for later runs.',
    {},
    ({ backing, stored, scene }) => {
      for (const [name, attributes] of stored) {
        if ([...PLOTS, ...OPERATORS, Annotation].some((definition) => definition.name === name))
          backing.user.config.makeDefault(name, attributes);
      }
      return backing.user.config.save(scene.colorTables);
    },
  ),
  _pluginTypesBesides: getter('', { known: several(text) }, 'Any', (_session, { known }) =>
    Object.fromEntries(
      Object.entries(typeSchemas()).filter(
        ([name]) => isPluginName(name.replace(/Attributes$/, '')) && !known.includes(name),
      ),
    ),
  ),
  _newObject: getter('', { type: text, inUse: whole }, 'Any', async (session, { type, inUse }) => {
    const definition = definitionOf(type);
    const values = inUse
      ? ((await valuesInUse(session, definition)) ?? session.setting(definition))
      : defaultsFor(session, definition);
    return objectFor(definition, values, type).fields;
  }),
  _assign: getter('', { object: sentObject, name: text, value: anything }, 'Any', (session, { object, name, value }) =>
    assign(session, object, name, value),
  ),
  _readOldName: getter('', { type: text, name: text }, 'Any', (_session, { type, name }) =>
    readOldName(definitionOf(type), name),
  ),
};
