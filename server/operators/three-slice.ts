import type { AttributesOf } from '../../shared/definitions/fields.ts';
import type { ThreeSlice } from '../../shared/definitions/operators/regions.ts';
import { FarglassError } from '../../shared/errors.ts';
import type { Vec3 } from '../../shared/values.ts';
import type { Block } from '../mesh/types.ts';
import type { Operator, Part } from '../pipeline/types.ts';
import { cutDataset } from './slice.ts';

export const threeSlice: Operator<AttributesOf<typeof ThreeSlice.fields>> = {
  async apply(input, { x, y, z }, context) {
    if (input.spatialDimension < 3) throw new FarglassError('ThreeSlice needs a mesh in 3D.');
    const cuts = new Map<number, Part[]>();
    for (const axis of [0, 1, 2]) {
      const { parts } = await cutDataset(input, [x, y, z], [0, 0, 0].with(axis, 1) as Vec3, context);
      for (const part of parts) cuts.set(part.key, [...(cuts.get(part.key) ?? []), part]);
    }
    const parts = [...cuts].map(([key, planes]) => ({
      key,
      async load(): Promise<Block[]> {
        const blocks: Block[] = [];
        for (const plane of planes) blocks.push(...(await plane.load()));
        return blocks;
      },
    }));
    return { ...input, parts };
  },
};
