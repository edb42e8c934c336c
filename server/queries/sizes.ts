import { FarglassError } from '../../shared/errors.ts';
import { uniformType } from '../mesh/cells/cells.ts';
import { TRIANGLE } from '../mesh/cells/shapes.ts';
import { SUM_RUN, triangleAreas } from '../mesh/kernels/areas.ts';
import { onDemand } from '../mesh/kernels/module.ts';
import { topologicalDimension, zoneSizes } from '../mesh/measures/sizes.ts';
import type { Block } from '../mesh/types.ts';
import { foldBlocks, gatherByKey, mapFields, sum } from '../pipeline/parts.ts';
import { forEachSurface } from '../pipeline/surfaces.ts';
import type { Query } from '../pipeline/types.ts';
import { shown, sizeUnits } from './wording.ts';

const areaKernel = onDemand(triangleAreas);

/** Of the real zones of one dimension. */
export function totalSize({ mesh, ghostZones }: Block, dimension: number): number {
  if (mesh.kind === 'unstructured' && uniformType(mesh) === TRIANGLE && dimension === 2 && !ghostZones) {
    const area = areaKernel()?.(mesh.points, mesh.connectivity);
    if (area !== undefined) return area;
  }
  const sizes = zoneSizes(mesh, dimension);
  let total = 0;
  for (let first = 0; first < sizes.length; first += SUM_RUN) {
    let run = 0;
    for (let zone = first, end = Math.min(sizes.length, first + SUM_RUN); zone < end; zone++) {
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
