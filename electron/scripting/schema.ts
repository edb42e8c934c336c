import { LEVELS } from '../../shared/color/built-in.ts';
import type { Field } from '../../shared/definitions/fields.ts';
import type { ScriptFunction } from './calls.ts';
import { FUNCTIONS } from './functions/all.ts';
import { LACKING } from './functions/compatibility.ts';
import { objectTypes } from './object-types.ts';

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

export interface FunctionSchema extends Pick<ScriptFunction, 'doc' | 'returns'> {
  parameters: { name: string; type: string; default?: unknown }[] | null;
}

/** All that the Python package makes its functions and classes from. */
export interface Schema {
  functions: Record<string, FunctionSchema>;
  types: Record<string, TypeSchema>;
  lacking: string[];
  /** The colours of sets that a script has not coloured. */
  setColors: number[][];
}

function fieldSchema([name, field]: [string, Field]): FieldSchema {
  return {
    name,
    kind: field.kind,
    ...(field.kind === 'enum' && { values: field.values.map((value) => (value === 'None' ? 'NONE' : value)) }),
    ...(field.kind.endsWith('Array') && { length: (field.default as number[]).length }),
    ...('typeName' in field && { type: field.typeName }),
  };
}

function functionSchema({ doc, returns, parameters }: ScriptFunction): FunctionSchema {
  const listed = Object.entries(parameters ?? {}).map(([name, { python, optional }]) => ({
    name,
    type: optional?.value === null ? `${python} | None` : python,
    ...(optional && { default: optional.value }),
  }));
  return { doc, returns, parameters: parameters && listed };
}

export function schema(): Schema {
  const offered = Object.entries(FUNCTIONS).filter(([name]) => !name.startsWith('_'));
  const types = [...objectTypes()].map(([name, { definition, constructible }]): [string, TypeSchema] => [
    name,
    {
      doc: definition.summary,
      constructible,
      rewrites: definition.onAssign !== undefined,
      fields: Object.entries(definition.fields).map(fieldSchema),
    },
  ]);
  return {
    functions: Object.fromEntries(offered.map(([name, entry]) => [name, functionSchema(entry)])),
    types: Object.fromEntries(types),
    lacking: LACKING.filter((name) => !types.some(([type]) => type === name)),
    setColors: LEVELS.controlPoints.map(({ colors }) => colors),
  };
}
