import { type AttributesOf, defaultsOf, type FieldOptions, type Fields } from './fields.ts';

type Nested<Kind, Table extends Fields, Value> = FieldOptions & {
  kind: Kind;
  typeName: string;
  fields: Table;
  default: Value;
};

export function object<Table extends Fields>(
  typeName: string,
  fields: Table,
  options?: FieldOptions & { default?: AttributesOf<Table> },
): Nested<'object', Table, AttributesOf<Table>> {
  return { kind: 'object', typeName, fields, default: defaultsOf(fields), ...options };
}

export function objectList<Table extends Fields>(
  typeName: string,
  fields: Table,
  options?: FieldOptions,
): Nested<'objectList', Table, AttributesOf<Table>[]> {
  return { kind: 'objectList', typeName, fields, default: [], ...options };
}
