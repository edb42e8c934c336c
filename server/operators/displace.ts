import type { AttributesOf } from '../../shared/definitions/fields.ts';
import type { Displace } from '../../shared/definitions/operators/moving.ts';
import { pointsOf, withPoints } from '../mesh/points.ts';
import { variableNamed } from '../pipeline/parts.ts';
import type { Operator } from '../pipeline/types.ts';
import { mapWithNodal, requireField, vectorTriples } from './variables.ts';

export const displace: Operator<AttributesOf<typeof Displace.fields>> = {
  needs: ({ variable }) => [variable],
  async apply(input, { factor, variable }, context) {
    const name = variableNamed(variable, input);
    requireField(name, 'Displace', context);
    const moved = await mapWithNodal(input, name, context, (block, nodal) => {
      const vectors = vectorTriples(nodal, name);
      const points = new Float64Array(pointsOf(block.mesh));
      for (let axis = 0; axis < input.spatialDimension; axis++) {
        for (let at = axis; at < points.length; at += 3) points[at] += factor * vectors[at];
      }
      return { ...block, mesh: withPoints(block.mesh, points) };
    });
    return { ...moved, box: undefined };
  },
};
