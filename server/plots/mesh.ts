import type { AttributesOf } from '../../shared/definitions/fields.ts';
import type { Mesh } from '../../shared/definitions/plots/mesh.ts';
import { edgesOf } from '../geometry/edges.ts';
import { geometriesOf } from '../geometry/from-block.ts';
import { forEachBlock } from '../pipeline/parts.ts';
import { forEachSurface } from '../pipeline/surfaces.ts';
import type { Plot } from '../pipeline/types.ts';

export const mesh: Plot<AttributesOf<typeof Mesh.fields>> = {
  async draw(input, { showInternal }, context) {
    const dataset = showInternal ? context.keep(input) : input;
    if (showInternal) await forEachBlock(dataset, context, 'Drawing edges', (block) => context.emit(edgesOf(block)));
    await forEachSurface(dataset, context, 'Drawing the mesh', async (surface) => {
      if (!showInternal) await context.emit(edgesOf(surface));
      for (const geometry of geometriesOf(surface, {})) {
        if (geometry.primitive === 'points') await context.emit(geometry);
        if (geometry.primitive === 'triangles' && input.spatialDimension === 3) {
          await context.emit({ ...geometry, backdrop: true });
        }
      }
    });
    return {};
  },
};
