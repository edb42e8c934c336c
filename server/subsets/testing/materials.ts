import { zoneCenters } from '../../mesh/measures/sizes.ts';
import type { Block } from '../../mesh/types.ts';
import { collectMaterials } from '../../readers/assembly/materials.ts';

/** Adds the material `mat`, with fractions from each zone's centre. Where `den` is mixed, material n has n. */
export function withMaterials(blocks: Block[], fractionsAt: (x: number, y: number, z: number) => number[]): Block[] {
  return blocks.map((block) => {
    const centers = zoneCenters(block.mesh);
    const fractions = Array.from({ length: centers.length / 3 }, (_, zone) =>
      fractionsAt(centers[zone * 3], centers[zone * 3 + 1], centers[zone * 3 + 2]),
    );
    const { set, addValues } = collectMaterials([0, fractions.length], (add) => {
      for (const [zone, own] of fractions.entries())
        for (const [material, fraction] of own.entries()) add(zone, material, fraction, 0);
    });
    addValues('den', (_, material) => material + 1);
    const values = Float64Array.from(fractions, (own) =>
      own.reduce((mean, fraction, material) => mean + fraction * (material + 1), 0),
    );
    return {
      ...block,
      fields: new Map(block.fields).set('den', { centering: 'zone', components: 1, values }),
      materials: new Map([['mat', set]]),
    };
  });
}
