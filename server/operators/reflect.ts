import type { AttributesOf } from '../../shared/definitions/fields.ts';
import type { Reflection } from '../../shared/definitions/operators/moving.ts';
import { sequence } from '../mesh/lists.ts';
import { boundsOf } from '../pipeline/extents.ts';
import type { Dataset, Operator, RunContext } from '../pipeline/types.ts';
import { IDENTITY, type Matrix, mirror, scaling } from './matrices.ts';
import { imagesOf } from './replicate.ts';

type ReflectAttributes = AttributesOf<typeof Reflection.fields>;

async function axisMirrors(input: Dataset, a: ReflectAttributes, context: RunContext): Promise<Matrix[]> {
  const bounds = await boundsOf(input, context);
  const origin = (['X', 'Y', 'Z'] as const).map((name, axis) =>
    a[`use${name}Boundary`] ? (bounds?.[axis * 2 + Number(a.octant.includes(`N${name}`))] ?? 0) : a[`specified${name}`],
  );
  return sequence(2 ** input.spatialDimension)
    .filter((copy) => a.reflections[copy] !== 0)
    .map((copy) =>
      copy === 0
        ? IDENTITY
        : scaling(
            origin,
            sequence(3).map((axis) => ((copy >> axis) & 1 ? -1 : 1)),
          ),
    );
}

export const reflect: Operator<ReflectAttributes> = {
  async apply(input, a, context) {
    const byPlane = a.reflectType === 'Plane';
    const copies = byPlane ? [IDENTITY, mirror(a.planePoint, a.planeNormal)] : await axisMirrors(input, a, context);
    const leavesPlane = byPlane && a.planeNormal[2] !== 0 && input.spatialDimension === 2;
    return { ...imagesOf(input, copies), spatialDimension: leavesPlane ? 3 : input.spatialDimension };
  },
};
