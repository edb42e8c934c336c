import { FarglassError } from '../../shared/errors.ts';
import { geometriesOf } from '../geometry/from-block.ts';
import { extractZones } from '../mesh/extract.ts';
import { indicesWhere } from '../mesh/lists.ts';
import { topologicalDimension, zoneCenters } from '../mesh/measures/sizes.ts';
import { rimOf } from '../mesh/rim.ts';
import { blockSurface } from '../mesh/surface.ts';
import type { Block } from '../mesh/types.ts';
import { contacts } from '../pipeline/contacts.ts';
import { forEachBlock } from '../pipeline/parts.ts';
import type { Plot } from '../pipeline/types.ts';

/** Draws the faces, or in a plane the edges, that have another material behind them. */
export const boundary: Plot = {
  async draw(input, _attributes, context) {
    const { variable } = input;
    const info = context.step.materials.find(({ name }) => name === variable);
    if (!info) throw new FarglassError(`A Boundary plot needs a material, and "${variable}" is not one.`);
    const skins: { material: number; skin: Block }[] = [];
    await forEachBlock(input, context, `Drawing ${variable}`, (block) => {
      const materials = block.materials?.get(variable)?.materials;
      if (!materials)
        throw new FarglassError(`The operators of this plot leave nothing of the material "${variable}".`);
      for (const material of new Set(materials)) {
        const zones = indicesWhere(
          materials.length,
          (zone) => materials[zone] === material && !block.ghostZones?.[zone],
        );
        const body = extractZones(block, zones);
        const isSolid = topologicalDimension(body.mesh) === 3;
        skins.push({
          material,
          skin: isSolid ? blockSurface(body, context.signal).block : rimOf(body, context.signal),
        });
      }
    });
    const behind = await contacts(
      context.team,
      skins.map(({ material, skin }) => ({ points: zoneCenters(skin.mesh), labels: material })),
    );
    for (const [at, { material, skin }] of skins.entries()) {
      // Each is drawn once, in the colour of the later material.
      const zones = indicesWhere(behind[at].length, (zone) => behind[at][zone] >= 0 && behind[at][zone] < material);
      const scalars = { centering: 'zone', values: new Float32Array(zones.length).fill(material) } as const;
      for (const geometry of geometriesOf(extractZones(skin, zones), { scalars })) await context.emit(geometry);
    }
    return { categories: info.materials.map(({ name }) => name) };
  },
};
