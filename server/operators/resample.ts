import type { AttributesOf } from '../../shared/definitions/fields.ts';
import type { Resample } from '../../shared/definitions/operators/sampling.ts';
import type { Vec3 } from '../../shared/values.ts';
import type { Span } from '../mesh/ghosts.ts';
import type { Block, RectilinearMesh } from '../mesh/types.ts';
import { variableNamed } from '../pipeline/parts.ts';
import { markSlab, slabsOf } from '../pipeline/slabs.ts';
import type { Operator } from '../pipeline/types.ts';
import { evenAxis, regionOf, sampleGrid } from './sample-grid.ts';

/** Small enough that the team shares a grid of modest size. */
const SLAB_NODES = 2 ** 19;

const middles = (nodes: Float64Array): Float64Array =>
  nodes.length > 1 ? nodes.subarray(1).map((end, at) => (nodes[at] + end) / 2) : nodes;

export const resample: Operator<AttributesOf<typeof Resample.fields>> = {
  needs: (a) => (a.tieResolver === 'random' ? [] : [a.tieResolverVariable]),
  async apply(input, a, context) {
    const region = await regionOf(input, context);
    if (!region) return { ...input, parts: [] };
    const zonal = a.cellCenteredOutput;
    const used = Math.min(input.spatialDimension, a.is3D ? 3 : 2);
    const nodes = (['X', 'Y', 'Z'] as const).map((name, axis) => {
      const [from, to] = a.useExtents || axis >= used ? region.slice(axis * 2) : [a[`start${name}`], a[`end${name}`]];
      return evenAxis(from, to, axis < used && from < to ? a[`samples${name}`] + Number(zonal) : 1);
    });
    const axes = zonal ? nodes.map(middles) : nodes;
    const slabs = slabsOf(nodes.map(({ length }) => length) as Vec3, {
      padding: 1,
      slabNodes: SLAB_NODES,
      flatsWhole: true,
    });
    const layer = axes[0].length * axes[1].length;
    const runs = slabs.map(
      (slab): Span =>
        slab ? [slab.planes[0] * layer, (slab.planes[1] + Number(!zonal)) * layer] : [0, axes[2].length * layer],
    );
    const tie =
      a.tieResolver === 'random'
        ? undefined
        : { name: variableNamed(a.tieResolverVariable, input), sign: a.tieResolver === 'largest' ? 1 : -1 };
    const sampled = await sampleGrid(input, { axes, runs, tie, outside: a.defaultValue }, context);
    const parts = [...sampled].map(([key, fields]) => {
      const slab = slabs[key];
      const z = slab ? nodes[2].slice(slab.planes[0], slab.planes[1] + 1) : nodes[2];
      for (const field of fields.values()) field.centering = zonal ? 'zone' : 'node';
      const block: Block = {
        domain: 0,
        mesh: { kind: 'rectilinear', axes: nodes.with(2, z) as RectilinearMesh['axes'] },
        fields,
      };
      return { key, load: async () => [slab ? markSlab(block, slab) : block] };
    });
    return { ...input, parts, spatialDimension: used as 1 | 2 | 3, box: undefined, cutByMaterial: false };
  },
};
