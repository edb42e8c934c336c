import { FarglassError } from '../../shared/errors.ts';
import type { Constant } from '../../shared/expressions/terms.ts';
import type { Centering, StepInfo } from '../../shared/protocol/catalog.ts';
import type { NumericArray } from '../../shared/values.ts';
import { averageToZones } from '../mesh/fields.ts';
import { realTest } from '../mesh/ghosts.ts';
import { nodeCount, zoneCount } from '../mesh/grid.ts';
import type { Block, Field } from '../mesh/types.ts';

/** A field, or one tuple that holds everywhere. */
export type Value = Field | { centering: 'constant'; components: number; values: NumericArray };

/** One call of a function on one block. */
export interface Call {
  name: string;
  /** The arguments that have values, in order; meshes, materials and constants are left out. */
  values: Value[];
  constants: Constant[];
  /** The material variable among the arguments, and the name of the first argument if it is a file's variable. */
  material?: string;
  storedName?: string;
  block: Block;
  step: StepInfo;
  state: number;
}

export type LocalFunction = (call: Call) => Value;

export const constantValue = (...values: number[]): Value => ({
  centering: 'constant',
  components: values.length,
  values: Float64Array.from(values),
});

export const countOf = ({ values, components }: Value): number => values.length / components;

/** How far apart a value's tuples are: 0 for a constant, so that one loop serves both. */
export const strideOf = (value: Value): number => (value.centering === 'constant' ? 0 : value.components);

export function asField(value: Value, { mesh }: Block, centering: Centering = 'node'): Field {
  if (value.centering !== 'constant') return value;
  const { components } = value;
  const values = new Float64Array((centering === 'node' ? nodeCount(mesh) : zoneCount(mesh)) * components);
  for (let at = 0; at < values.length; at++) values[at] = value.values[at % components];
  return { centering, components, values };
}

/** Files of 2D data hold vectors of two components. */
export function padVector(value: Value): Value {
  if (value.components !== 2) return value;
  const values = new Float64Array(countOf(value) * 3);
  for (let at = 0; at < value.values.length; at++) values[at + (at >> 1)] = value.values[at];
  return { ...value, components: 3, values };
}

/** Brings the arguments to one centering, which is zonal if any is, and makes room for a result. */
export function aligned({ values, block }: Call, components: number): { args: Value[]; result: Value; count: number } {
  const zonal = values.some(({ centering }) => centering === 'zone');
  const args = values.map((value) => (zonal && value.centering === 'node' ? averageToZones(block, value) : value));
  const model = args.find(({ centering }) => centering !== 'constant') ?? args[0];
  const count = countOf(model);
  return {
    args,
    count,
    result: { centering: model.centering, components, values: new Float64Array(count * components) },
  };
}

/** Throws if a tuple that counts is at fault. Ghosts often hold leftovers, which must not fail a plot. */
export function refuseWhere(
  { block }: Call,
  result: Value,
  isFaulty: (tuple: number) => boolean,
  fault: { message: string; hint?: string },
): void {
  let isReal: ((index: number) => boolean) | undefined;
  for (let tuple = 0, count = countOf(result); tuple < count; tuple++) {
    if (!isFaulty(tuple)) continue;
    isReal ??= result.centering === 'constant' ? () => true : realTest(block, result.centering);
    if (isReal(tuple)) throw new FarglassError(fault.message, { hint: fault.hint });
  }
}
