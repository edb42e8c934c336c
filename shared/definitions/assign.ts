import { FarglassError } from '../errors.ts';
import { suggest } from '../text.ts';
import type { Definition } from './definition.ts';
import { type Attributes, type AttributeValue, defaultsOf, type Field, type Fields } from './fields.ts';

/** Checks the changes and applies them in their order, since one field may rewrite others. */
export function assignAttributes(
  definition: Definition,
  current: Attributes,
  changes: Record<string, unknown>,
): Attributes {
  let result = current;
  for (const [name, value] of Object.entries(changes)) {
    result = { ...result, [name]: checkedValue(fieldOf(definition, name), value, `${definition.name}.${name}`) };
    result = { ...result, ...definition.onAssign?.(name, result) };
  }
  return result;
}

/** Checks stored attributes and fills in defaults. No field rewrites another. */
export function completeAttributes(definition: Pick<Definition, 'name' | 'fields'>, stored: object): Attributes {
  const result: Attributes = defaultsOf(definition.fields);
  for (const [name, value] of Object.entries(stored)) {
    result[name] = checkedValue(fieldOf(definition, name), value, `${definition.name}.${name}`);
  }
  return result;
}

export function fieldOf({ name: owner, fields }: Pick<Definition, 'name' | 'fields'>, name: string): Field {
  if (Object.hasOwn(fields, name)) return fields[name];
  throw new FarglassError(`${owner} has no field "${name}".`, { hint: suggest(name, Object.keys(fields)) });
}

/** The fields that are set away from their default and have no effect. */
export function ineffectiveFields(fields: Fields, attributes: Attributes): string[] {
  return Object.entries(fields)
    .filter(([name, field]) => {
      const value = attributes[name];
      if (value === undefined || JSON.stringify(value) === JSON.stringify(field.default)) return false;
      return field.effect === 'none' || (field.kind === 'enum' && field.unsupported?.includes(value as string));
    })
    .map(([name]) => name);
}

const isNumber = (value: unknown): value is number => typeof value === 'number' && Number.isFinite(value);
const isByte = (value: unknown): boolean =>
  Number.isInteger(value) && (value as number) >= 0 && (value as number) < 256;
const isObject = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const ELEMENTS = {
  double: { test: isNumber, plural: 'numbers' },
  int: { test: Number.isInteger, plural: 'whole numbers' },
  byte: { test: isByte, plural: 'whole numbers from 0 to 255' },
  string: { test: (value: unknown) => typeof value === 'string', plural: 'strings' },
};

function checkedValue(field: Field, value: unknown, path: string): AttributeValue {
  const refuse = (expected: string): never => {
    throw new FarglassError(
      `${path} must be ${expected}, not ${typeof value === 'number' ? value : JSON.stringify(value)}.`,
    );
  };
  switch (field.kind) {
    case 'bool':
      return typeof value === 'boolean' ? value : value === 0 || value === 1 ? value === 1 : refuse('true or false');
    case 'int':
    case 'double':
      if (!isNumber(value)) return refuse('a number');
      if (field.kind === 'int' && !Number.isInteger(value)) return refuse('a whole number');
      if (field.min !== undefined && value < field.min) return refuse(`at least ${field.min}`);
      return field.max !== undefined && value > field.max ? refuse(`at most ${field.max}`) : value;
    case 'string':
    case 'colorTable':
    case 'variable':
      return typeof value === 'string' ? value : refuse('text');
    case 'enum': {
      const named = field.values.find((name) => name.toLowerCase() === String(value).toLowerCase());
      return (
        named ??
        (typeof value === 'number' ? field.values[value] : undefined) ??
        refuse(`one of ${field.values.join(', ')}`)
      );
    }
    case 'color':
      if (!Array.isArray(value) || value.length < 3 || value.length > 4 || !value.every(isByte)) {
        return refuse(`three or four ${ELEMENTS.byte.plural}`);
      }
      return [...value, 255].slice(0, 4);
    case 'object':
      return isObject(value) ? completeAttributes({ name: path, fields: field.fields }, value) : refuse('an object');
    case 'objectList':
      if (!Array.isArray(value) || !value.every(isObject)) return refuse('a list of objects');
      return value.map((item) => completeAttributes({ name: path, fields: field.fields }, item));
    default: {
      const { test, plural } = ELEMENTS[field.kind.replace(/Array|Vector/, '') as keyof typeof ELEMENTS];
      const list = Array.isArray(value) ? value : [value];
      const length = field.kind.endsWith('Array') ? field.default.length : undefined;
      const fits = list.every(test) && (length === undefined || list.length === length);
      return fits ? [...list] : refuse(length === undefined ? `a list of ${plural}` : `${length} ${plural}`);
    }
  }
}
