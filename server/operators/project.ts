import type { AttributesOf } from '../../shared/definitions/fields.ts';
import type { Project } from '../../shared/definitions/operators/dimensions.ts';
import { zoneCenters } from '../mesh/measures/sizes.ts';
import { pointsOf, withPoints } from '../mesh/points.ts';
import { mapBlocks } from '../pipeline/parts.ts';
import type { Operator } from '../pipeline/types.ts';
import { mapVectors } from './matrices.ts';

/** The two parts of each triple at its place. The second axis may be `R`, the way out from the first. */
function flattened(triples: ArrayLike<number>, places: ArrayLike<number>, [first, second]: string): Float64Array {
  const [along, across] = [first, second].map((name) => 'XYZ'.indexOf(name));
  const result = new Float64Array(triples.length);
  for (let at = 0; at < triples.length; at += 3) {
    const [u, v] = [at + ((along + 1) % 3), at + ((along + 2) % 3)];
    result[at] = triples[at + along];
    result[at + 1] =
      across >= 0
        ? triples[at + across]
        : (triples[u] * places[u] + triples[v] * places[v]) / (Math.hypot(places[u], places[v]) || 1);
  }
  return result;
}

export const project: Operator<AttributesOf<typeof Project.fields>> = {
  async apply(input, { projectionType, vectorTransformMethod }) {
    const flat = mapBlocks(input, (block) => {
      const points = pointsOf(block.mesh);
      const fields =
        vectorTransformMethod === 'None'
          ? block.fields
          : mapVectors(block, (triples, { centering }) =>
              flattened(triples, centering === 'node' ? points : zoneCenters(block.mesh), projectionType),
            );
      return { ...block, fields, mesh: withPoints(block.mesh, flattened(points, points, projectionType)) };
    });
    return { ...flat, spatialDimension: 2, axisLabels: [...projectionType.slice(0, 2)], box: undefined };
  },
};
