import type { AttributesOf } from '../../shared/definitions/fields.ts';
import type { Mesh } from '../../shared/definitions/plots/mesh.ts';
import { edgesOf } from '../geometry/edges.ts';
import { geometriesOf } from '../geometry/from-block.ts';
import { linearized } from '../mesh/linear.ts';
import { topologicalDimension } from '../mesh/sizes.ts';
import { forEachBlock } from '../pipeline/parts.ts';
import { forEachSurface } from '../pipeline/surfaces.ts';
import type { Plot } from '../pipeline/types.ts';

export const mesh: Plot<AttributesOf<typeof Mesh.fields>> = {
  async draw(input, { showInternal }, context) {
    if (showInternal) {
      await forEachBlock(input, context, 'Drawing inner edges', async (block) => {
        if (topologicalDimension(block.mesh) === 3) await context.emit(edgesOf(linearized(block)));
      });
    }
    await forEachSurface(input, context, 'Drawing the mesh', async (surface) => {
      await context.emit(edgesOf(surface));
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
