import { LEVELS } from '../../../shared/color/default-tables.ts';
import type { ScriptFunction } from '../calls.ts';
import { FUNCTIONS } from '../functions/all.ts';
import { LACKING } from '../functions/compatibility.ts';
import { type TypeSchema, typeSchemas } from './type-schemas.ts';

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
  const types = typeSchemas();
  return {
    functions: Object.fromEntries(offered.map(([name, entry]) => [name, functionSchema(entry)])),
    types,
    lacking: LACKING.filter((name) => !Object.hasOwn(types, name)),
    setColors: LEVELS.controlPoints.map(({ colors }) => colors),
  };
}
