import type { AttributesOf } from '../../shared/definitions/fields.ts';
import type { Isosurface } from '../../shared/definitions/operators/isosurface.ts';
import { FarglassError } from '../../shared/errors.ts';
import { contour } from '../mesh/contour/contour.ts';
import { scalarField, withField } from '../mesh/fields.ts';
import { nodeCount } from '../mesh/grid.ts';
import type { Block } from '../mesh/types.ts';
import { mapBlocks, partsWhere, variableNamed } from '../pipeline/parts.ts';
import { recenter } from '../pipeline/recenter.ts';
import type { Dataset, Operator, RunContext } from '../pipeline/types.ts';
import { contourLevels } from './levels.ts';

/** Collective. One block per input block and level, on which the variable is nodal and exactly the level. */
export async function contoursAt(
  input: Dataset,
  name: string,
  levels: number[],
  context: RunContext,
): Promise<Dataset> {
  if (context.step.meshes.some((mesh) => mesh.name === name && mesh.spatialDimension > 1)) {
    throw new FarglassError(`Contours need a scalar, and "${name}" is a mesh.`, {
      hint: "Set the operator's variable.",
    });
  }
  const nodal = partsWhere(await recenter(input, name, 'node', context), ({ ranges }) => {
    const range = ranges.get(name);
    return !range || levels.some((level) => level >= range[0] && level <= range[1]);
  });
  return mapBlocks(nodal, (block) => {
    const field = scalarField(block, name);
    if (!field) return undefined;
    const rest: Block = { ...block, fields: new Map([...block.fields].filter(([other]) => other !== name)) };
    return [...new Set(levels)].map((level) => {
      context.signal.throwIfAborted();
      const surface = contour(rest, field.values, level, context.signal);
      const values = new (Math.fround(level) === level ? Float32Array : Float64Array)(nodeCount(surface.mesh)).fill(
        level,
      );
      return withField(surface, name, { centering: 'node', components: 1, values });
    });
  });
}

export const isosurface: Operator<AttributesOf<typeof Isosurface.fields>> = {
  needs: ({ variable }) => [variable],
  async apply(input, attributes, context) {
    const name = variableNamed(attributes.variable, input);
    const levels = await contourLevels(input, name, attributes, context);
    if (levels.length === 0) context.warn(`The Isosurface of ${name} has no levels.`);
    return contoursAt(input, name, levels, context);
  },
};
