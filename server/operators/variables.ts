import { FarglassError } from '../../shared/errors.ts';
import type { Block, Field } from '../mesh/types.ts';
import { mapBlocks } from '../pipeline/parts.ts';
import { recenter } from '../pipeline/recenter.ts';
import type { Dataset, RunContext } from '../pipeline/types.ts';

/** What a name stands for, if it has no values. */
export function valuelessKind(name: string, { step }: RunContext): 'material' | 'mesh' | undefined {
  const named = (entry: { name: string }): boolean => entry.name === name;
  if (step.variables.some(named)) return undefined;
  return step.materials.some(named) ? 'material' : step.meshes.some(named) ? 'mesh' : undefined;
}

/** `user` is the plot, operator or query that cannot work on a mesh or a material. */
export function requireField(name: string, user: string, context: RunContext): void {
  const kind = valuelessKind(name, context);
  if (kind) throw new FarglassError(`${user} needs a variable, and "${name}" is a ${kind}.`);
}

export const isVector = ({ components }: Field): boolean => components === 2 || components === 3;

/** x, y, z of each of a vector's values. */
export function vectorTriples(field: Field, name: string): Field['values'] {
  if (!isVector(field)) throw new FarglassError(`"${name}" is not a vector, and one is needed.`);
  if (field.components === 3) return field.values;
  const triples = new Float64Array((field.values.length / 2) * 3);
  for (let at = 0; at < field.values.length; at++) triples[at + (at >> 1)] = field.values[at];
  return triples;
}

/** No expression can have this name. */
export const NODAL_COPY = '<nodal copy>';

/**
 * Collective. Changes each block with the help of a variable at its nodes, which it holds as NODAL_COPY meanwhile.
 * The variable itself keeps its centering.
 */
export async function mapWithNodal(
  input: Dataset,
  name: string,
  context: RunContext,
  change: (block: Block, nodal: Field) => Block,
): Promise<Dataset> {
  return mapBlocks(await recenter(input, name, 'node', context, NODAL_COPY), (block) => {
    const nodal = block.fields.get(NODAL_COPY);
    if (!nodal) return void context.warn(`Some domains have no "${name}", and are left out.`);
    const changed = change(block, nodal);
    return { ...changed, fields: new Map([...changed.fields].filter(([other]) => other !== NODAL_COPY)) };
  });
}
