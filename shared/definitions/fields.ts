import type { Rgba } from '../values.ts';

export type AttributeValue = boolean | number | string | null | AttributeValue[] | { [name: string]: AttributeValue };
export type Attributes = Record<string, AttributeValue>;

export interface FieldOptions {
  /** A field without a label stays out of the form. */
  label?: string;
  help?: string;
  /** The form's heading for it. */
  group?: string;
  /** Who reads it: the engine (the default), the view alone, or nobody, which the user is told. */
  effect?: 'engine' | 'view' | 'none';
  shownWhen?: (attributes: Attributes) => boolean;
}

interface Limits {
  min?: number;
  max?: number;
}

export type Field = FieldOptions &
  (
    | { kind: 'bool'; default: boolean }
    | ({ kind: 'int' | 'double'; default: number } & Limits)
    | { kind: 'string' | 'colorTable'; default: string }
    | { kind: 'variable'; default: string; accepts: 'scalar' | 'vector' }
    /** Values are in VisIt's numeric order. `unsupported` ones are stored and have no effect. */
    | { kind: 'enum'; default: string; values: readonly string[]; unsupported?: readonly string[] }
    | { kind: 'color'; default: Rgba }
    /** A fixed length. */
    | { kind: 'doubleArray' | 'intArray' | 'byteArray'; default: number[] }
    | { kind: 'doubleVector' | 'intVector' | 'byteVector'; default: number[] }
    | { kind: 'stringVector'; default: string[] }
    /** A nested VisIt object, such as a ColorControlPointList. */
    | { kind: 'object'; default: Attributes; typeName: string; fields: Fields }
    | { kind: 'objectList'; default: Attributes[]; typeName: string; fields: Fields }
  );

/** In VisIt's own field order. */
export type Fields = Record<string, Field>;
export type AttributesOf<Table extends Fields> = { [Name in keyof Table]: Table[Name]['default'] };

type Made<Kind, Value, Extra = unknown> = FieldOptions & { kind: Kind; default: Value } & Extra;

const maker =
  <Kind extends Field['kind'], Value, Options = unknown>(kind: Kind) =>
  (value: Value, options?: FieldOptions & Options): Made<Kind, Value> => ({ kind, default: value, ...options });

export const bool = maker<'bool', boolean>('bool');
export const int = maker<'int', number, Limits>('int');
export const double = maker<'double', number, Limits>('double');
export const string = maker<'string', string>('string');
export const colorTable = maker<'colorTable', string>('colorTable');
export const color = maker<'color', Rgba>('color');
export const doubleArray = maker<'doubleArray', number[]>('doubleArray');
export const intArray = maker<'intArray', number[]>('intArray');
export const byteArray = maker<'byteArray', number[]>('byteArray');
export const doubleVector = maker<'doubleVector', number[]>('doubleVector');
export const intVector = maker<'intVector', number[]>('intVector');
export const byteVector = maker<'byteVector', number[]>('byteVector');
export const stringVector = maker<'stringVector', string[]>('stringVector');

export function variable(
  value: string,
  accepts: 'scalar' | 'vector',
  options?: FieldOptions,
): Made<'variable', string, { accepts: 'scalar' | 'vector' }> {
  return { kind: 'variable', default: value, accepts, ...options };
}

export function choice<const Value extends string>(
  values: readonly Value[],
  value: NoInfer<Value>,
  options?: FieldOptions & { unsupported?: readonly NoInfer<Value>[] },
): Made<'enum', Value, { values: readonly Value[] }> {
  return { kind: 'enum', default: value, values, ...options };
}

export function defaultsOf<Table extends Fields>(fields: Table): AttributesOf<Table> {
  const entries = Object.entries(fields).map(([name, field]) => [name, structuredClone(field.default)]);
  return Object.fromEntries(entries);
}
