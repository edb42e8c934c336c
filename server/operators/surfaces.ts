import type { AttributesOf } from '../../shared/definitions/fields.ts';
import type { ExternalSurface, Smooth, SphereSlice } from '../../shared/definitions/operators/surfaces.ts';
import { Cells } from '../mesh/cells/cells.ts';
import { contour } from '../mesh/contour/contour.ts';
import { nodeValues, pointsOf, withPoints } from '../mesh/points.ts';
import { rimEdges } from '../mesh/rim.ts';
import type { Block } from '../mesh/types.ts';
import { outerEdges, outerSurface } from '../pipeline/outsides.ts';
import { mapBlocks } from '../pipeline/parts.ts';
import type { Operator } from '../pipeline/types.ts';

export const externalSurface: Operator<AttributesOf<typeof ExternalSurface.fields>> = {
  apply: (input, { edgesIn2D }, context) =>
    (input.spatialDimension === 2 && edgesIn2D ? outerEdges : outerSurface)(input, context),
};

export const sphereSlice: Operator<AttributesOf<typeof SphereSlice.fields>> = {
  async apply(input, { origin: [cx, cy, cz], radius }, { signal }) {
    const distance = (x: number, y: number, z: number): number => Math.hypot(x - cx, y - cy, z - cz);
    return mapBlocks(input, (block) => contour(block, nodeValues(block.mesh, distance), radius, signal));
  },
};

type SmoothAttributes = AttributesOf<typeof Smooth.fields>;

/** Moves each node towards the mean of its neighbours. The rim stays, so that blocks still meet. */
function smoothed(block: Block, { numIterations, relaxationFactor }: SmoothAttributes, signal: AbortSignal): Block {
  const points = Float64Array.from(pointsOf(block.mesh));
  const fixed = new Set(rimEdges(block, signal).flatMap(([, nodes]) => nodes));
  const cells = new Cells(block.mesh);
  for (let round = 0; round < numIterations; round++) {
    signal.throwIfAborted();
    const [pulls, counts] = [new Float64Array(points.length), new Uint32Array(points.length / 3)];
    for (let zone = 0; zone < cells.count; zone++) {
      const { nodes, size } = cells.select(zone);
      for (let at = 0; size > 2 && at < size; at++) {
        const [node, before, after] = [nodes[at], nodes[(at + size - 1) % size], nodes[(at + 1) % size]];
        counts[node] += 2;
        for (let axis = 0; axis < 3; axis++)
          pulls[node * 3 + axis] += points[before * 3 + axis] + points[after * 3 + axis] - 2 * points[node * 3 + axis];
      }
    }
    for (const node of fixed) counts[node] = 0;
    for (let at = 0; at < points.length; at++) {
      const count = counts[Math.floor(at / 3)];
      if (count > 0) points[at] += (relaxationFactor * pulls[at]) / count;
    }
  }
  return { ...block, mesh: withPoints(block.mesh, points) };
}

export const smooth: Operator<SmoothAttributes> = {
  whole: 'flats and cells',
  apply: async (input, attributes, context) =>
    mapBlocks(await outerSurface(input, context), (block) => smoothed(block, attributes, context.signal)),
};
