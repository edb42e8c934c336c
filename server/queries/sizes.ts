import { FarglassError } from '../../shared/errors.ts';
import type { FloatArray } from '../../shared/values.ts';
import { uniformType } from '../mesh/cells.ts';
import { TRIANGLE } from '../mesh/shapes.ts';
import { topologicalDimension, zoneSizes } from '../mesh/sizes.ts';
import type { Block, UnstructuredMesh } from '../mesh/types.ts';
import { triangleArea } from '../mesh/vectors.ts';
import { foldBlocks, gatherByKey, mapFields, sum } from '../pipeline/parts.ts';
import { forEachSurface } from '../pipeline/surfaces.ts';
import type { Query } from '../pipeline/types.ts';
import { shown, sizeUnits } from './wording.ts';

const RUN = 4096;

/** As `totalSize`, with no array of sizes: a contour's triangles are many. */
function areaOfTriangles({ points, connectivity }: UnstructuredMesh): number {
  let total = 0;
  for (let first = 0; first < connectivity.length; first += RUN * 3) {
    total += areaOfRun(points, connectivity, first, Math.min(connectivity.length, first + RUN * 3));
  }
  return total;
}

function areaOfRun(points: FloatArray, nodes: Uint32Array, first: number, end: number): number {
  let run = 0;
  for (let at = first; at < end; at += 3) run += triangleArea(points, nodes[at], nodes[at + 1], nodes[at + 2]);
  return run;
}

/** Of the real zones of one dimension. Runs are summed apart, which keeps rounding small over millions of zones. */
export function totalSize({ mesh, ghostZones }: Block, dimension: number): number {
  if (mesh.kind === 'unstructured' && uniformType(mesh) === TRIANGLE && dimension === 2 && !ghostZones) {
    return areaOfTriangles(mesh);
  }
  const sizes = zoneSizes(mesh, dimension);
  let total = 0;
  for (let first = 0; first < sizes.length; first += RUN) {
    let run = 0;
    for (let zone = first, end = Math.min(sizes.length, first + RUN); zone < end; zone++) {
      if (!ghostZones || ghostZones[zone] === 0) run += sizes[zone];
    }
    total += run;
  }
  return total;
}

export const volume: Query = {
  name: 'Volume',
  async run(input, _args, context) {
    const { value, thin } = await foldBlocks(
      input,
      context,
      'Adding up volumes',
      (block) => ({ size: totalSize(block, 3), solid: topologicalDimension(block.mesh) === 3 }),
      (all) => ({ value: sum(all.map(({ size }) => size)), thin: all.length > 0 && !all.some(({ solid }) => solid) }),
    );
    if (thin) {
      throw new FarglassError('Volume needs zones of three dimensions, and this plot has none.', {
        hint: 'For a surface, use the query "3D surface area".',
      });
    }
    return { value, text: `The total Volume is ${shown(value)}${sizeUnits(input, 3)}`, details: { Volume: value } };
  },
};

export const surfaceArea: Query = {
  name: '3D surface area',
  async run(input, _args, context) {
    const areas: { key: number; value: number }[] = [];
    const checked = mapFields(input, (block) => {
      if (input.cutByMaterial && topologicalDimension(block.mesh) === 3) {
        context.warn('Mixed zones were cut by material, so this area may include faces between their pieces.');
      }
      return block;
    });
    await forEachSurface(checked, context, 'Adding up areas', (surface, { key }) =>
      areas.push({ key, value: totalSize(surface, 2) }),
    );
    const value = await gatherByKey(context, areas, sum);
    const text = `The total Surface Area is ${shown(value)}${sizeUnits(input, 2)}`;
    return { value, text, details: { 'Surface Area': value } };
  },
};

export const area2d: Query = { ...surfaceArea, name: '2D area' };
