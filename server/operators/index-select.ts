import { range } from 'd3-array';
import type { AttributesOf } from '../../shared/definitions/fields.ts';
import { INDEX_DIMENSIONS, type IndexSelect } from '../../shared/definitions/operators/index-select.ts';
import { FarglassError } from '../../shared/errors.ts';
import type { Vec3 } from '../../shared/values.ts';
import { deriveBlock, derivePoints, type NodeSources } from '../mesh/derive.ts';
import { gridOf } from '../mesh/grid.ts';
import { pick } from '../mesh/lists.ts';
import type { Block, Mesh, RectilinearMesh } from '../mesh/types.ts';
import { joinGroups } from '../pipeline/join-groups.ts';
import { mapBlocks } from '../pipeline/parts.ts';
import type { Operator } from '../pipeline/types.ts';

type Selection = { min: number; max: number; stride: number } | undefined;

/** The last node is kept wherever the stride ends. */
function indicesOf(selection: Selection, count: number): number[] {
  if (!selection || count === 1) return range(count);
  const last = selection.max < 0 ? count - 1 : Math.min(selection.max, count - 1);
  return selection.min > last ? [] : [...range(selection.min, last, selection.stride), last];
}

function numbered([is, js, ks]: number[][], strides: Vec3): Uint32Array {
  const numbers = new Uint32Array(is.length * js.length * ks.length);
  let at = 0;
  for (const k of ks) for (const j of js) for (const i of is) numbers[at++] = i + j * strides[1] + k * strides[2];
  return numbers;
}

/** A new zone has the values of the old one at its first corner. */
function selected(block: Block, selections: Selection[]): Block | undefined {
  const { mesh } = block;
  if (mesh.kind === 'unstructured') throw new FarglassError('IndexSelect needs a structured mesh.');
  const grid = gridOf(mesh);
  const nodes = grid.nodes.map((count, axis) => indicesOf(selections[axis], count));
  if (nodes.some(({ length }) => length === 0)) return undefined;
  const zones = nodes.map((along, axis) =>
    along.length > 1 ? along.slice(0, -1) : [Math.min(along[0], grid.zones[axis] - 1)],
  );
  const kept: NodeSources = { kind: 'kept', nodes: numbered(nodes, grid.nodeStrides) };
  const smaller: Mesh =
    mesh.kind === 'rectilinear'
      ? { ...mesh, axes: mesh.axes.map((along, axis) => pick(along, nodes[axis])) as RectilinearMesh['axes'] }
      : { ...mesh, dimensions: nodes.map(({ length }) => length) as Vec3, points: derivePoints(mesh, kept) };
  return deriveBlock(block, smaller, kept, numbered(zones, grid.zoneStrides));
}

export const indexSelect: Operator<AttributesOf<typeof IndexSelect.fields>> = {
  whole: 'flats and cells',
  async apply(input, a, context) {
    const [i, j, k] = (['x', 'y', 'z'] as const)
      .slice(0, INDEX_DIMENSIONS.indexOf(a.dim) + 1)
      .map((axis) => ({ min: a[`${axis}Min`], max: a[`${axis}Max`], stride: a[`${axis}Incr`] }));
    const thinned = mapBlocks(input, (block) => selected(block, [i, j]));
    if (!k || (k.min === 0 && k.max < 0 && k.stride === 1)) return thinned;
    // A big domain comes as slabs along k, which a stride would step across.
    const { own } = await joinGroups(thinned, ({ domain }) => domain, context);
    const parts = [...own].map(([key, block]) => ({ key, load: async () => [block] }));
    return mapBlocks({ ...input, parts }, (block) => selected(block, [undefined, undefined, k]));
  },
};
