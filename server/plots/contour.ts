import type { AttributesOf } from '../../shared/definitions/fields.ts';
import type { Contour } from '../../shared/definitions/plots/contour.ts';
import { geometriesOf } from '../geometry/from-block.ts';
import { nodeCount } from '../mesh/grid.ts';
import { contoursAt } from '../operators/isosurface.ts';
import { contourLevels } from '../operators/levels.ts';
import { requireField } from '../operators/variables.ts';
import { forEachBlock } from '../pipeline/parts.ts';
import type { Plot } from '../pipeline/types.ts';
import { shown } from '../queries/wording.ts';

export const contour: Plot<AttributesOf<typeof Contour.fields>> = {
  async draw(dataset, attributes, context) {
    const input = context.keep(dataset);
    const { variable } = input;
    requireField(variable, 'A Contour plot', context);
    const levels = await contourLevels(input, variable, attributes, context);
    if (levels.length === 0) context.warn(`The Contour plot of ${variable} has no levels.`);
    await forEachBlock(
      await contoursAt(input, variable, levels, context),
      context,
      `Contouring ${variable}`,
      async (block) => {
        const level = levels.indexOf(block.fields.get(variable)?.values[0] as number);
        const values = new Float32Array(nodeCount(block.mesh)).fill(level);
        for (const geometry of geometriesOf(block, { scalars: { centering: 'node', values } }))
          await context.emit(geometry);
      },
    );
    return { categories: levels.map(shown) };
  },
};
