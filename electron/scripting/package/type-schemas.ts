import type { Field } from '../../../shared/definitions/fields.ts';
import { constantName } from '../../../shared/scripting/python-text.ts';
import { objectTypes } from '../object-types.ts';

export interface FieldSchema {
  name: string;
  kind: Field['kind'];
  values?: string[];
  length?: number;
  type?: string;
}

export interface TypeSchema {
  doc: string;
  constructible: boolean;
  /** Assigning one field may change others, which only Node knows how to do. */
  rewrites: boolean;
  fields: FieldSchema[];
}

function fieldSchema([name, field]: [string, Field]): FieldSchema {
  return {
    name,
    kind: field.kind,
    ...(field.kind === 'enum' && { values: field.values.map(constantName) }),
    ...(field.kind.endsWith('Array') && { length: (field.default as number[]).length }),
    ...('typeName' in field && { type: field.typeName }),
  };
}

/** What Python makes its classes from. */
export function typeSchemas(): Record<string, TypeSchema> {
  const types = [...objectTypes()].map(([name, { definition, constructible }]): [string, TypeSchema] => [
    name,
    {
      doc: definition.summary,
      constructible,
      rewrites: definition.onAssign !== undefined,
      fields: Object.entries(definition.fields).map(fieldSchema),
    },
  ]);
  return Object.fromEntries(types);
}
