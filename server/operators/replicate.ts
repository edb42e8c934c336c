import type { AttributesOf } from '../../shared/definitions/fields.ts';
import type { Replicate } from '../../shared/definitions/operators/moving.ts';
import { add, scaled } from '../../shared/vectors.ts';
import { sequence } from '../mesh/lists.ts';
import { mapBlocks } from '../pipeline/parts.ts';
import type { Dataset, Operator } from '../pipeline/types.ts';
import { IDENTITY, type Matrix, movedBlock, translation } from './matrices.ts';

/** Each image is a part of its own, so that sums count it, and follows its original while that is in the cache. */
export function imagesOf(input: Dataset, copies: Matrix[]): Dataset {
  const images = copies.map((matrix) =>
    mapBlocks(input, (block) => (matrix === IDENTITY ? block : movedBlock(block, matrix))),
  );
  const parts = input.parts.flatMap(({ key }, at) =>
    images.map((image, copy) => ({ ...image.parts[at], key: key * copies.length + copy })),
  );
  return { ...input, parts, box: undefined, images: (input.images ?? 1) * copies.length };
}

export const replicate: Operator<AttributesOf<typeof Replicate.fields>> = {
  async apply(input, a) {
    const shifts = sequence(a.zReplications).flatMap((k) =>
      sequence(a.yReplications).flatMap((j) =>
        sequence(a.xReplications).map((i) => add(add(scaled(a.xVector, i), a.yVector, j), a.zVector, k)),
      ),
    );
    const leavesPlane = input.spatialDimension === 2 && shifts.some((shift) => shift[2] !== 0);
    return { ...imagesOf(input, shifts.map(translation)), ...(leavesPlane && { spatialDimension: 3 }) };
  },
};
