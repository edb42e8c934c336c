import type { NumericArray } from '../../shared/values.ts';
import type { Span } from './ghosts.ts';
import { gridOf, type StructuredMesh, slabAxis } from './grid.ts';
import { mapValues } from './lists.ts';
import type { Block, Field, MaterialSet, Mesh, RectilinearMesh } from './types.ts';

/** Whole layers of a grid's zones, along its `slabAxis`, as a grid that shares its memory. */
export function layersOf(block: Block, [first, end]: Span): Block {
  const grid = block.mesh as StructuredMesh;
  const { nodes, nodeStrides, zoneStrides } = gridOf(grid);
  const axis = slabAxis(nodes);
  const spans: Record<Field['centering'], Span> = {
    node: [first * nodeStrides[axis], (end + 1) * nodeStrides[axis]],
    zone: [first * zoneStrides[axis], end * zoneStrides[axis]],
  };
  const part = <Values extends NumericArray>(values: Values, [from, to]: Span, width = 1): Values =>
    values.subarray(from * width, to * width) as Values;
  const mesh: Mesh =
    grid.kind === 'rectilinear'
      ? { ...grid, axes: grid.axes.with(axis, grid.axes[axis].subarray(first, end + 1)) as RectilinearMesh['axes'] }
      : {
          ...grid,
          dimensions: nodes.with(axis, end + 1 - first) as typeof nodes,
          points: part(grid.points, spans.node, 3),
        };
  const fieldPart = (field: Field): Field => ({
    ...field,
    values: part(field.values, spans[field.centering], field.components),
  });
  const materialPart = ({ starts, materials, fractions, values }: MaterialSet): MaterialSet => {
    const slots = spans.zone.map((zone) => starts[zone]) as Span;
    return {
      starts: starts.subarray(spans.zone[0], spans.zone[1] + 1).map((slot) => slot - slots[0]),
      materials: part(materials, slots),
      fractions: part(fractions, slots),
      values: mapValues(values, (each) => part(each, slots)),
    };
  };
  return {
    domain: block.domain,
    mesh,
    fields: mapValues(block.fields, fieldPart),
    materials: block.materials && mapValues(block.materials, materialPart),
    ghostZones: block.ghostZones && part(block.ghostZones, spans.zone),
    ghostNodes: block.ghostNodes && part(block.ghostNodes, spans.node),
    originalZones: block.originalZones && part(block.originalZones, spans.zone),
    originalNodes: block.originalNodes && part(block.originalNodes, spans.node),
    firstZone: (block.firstZone ?? 0) + spans.zone[0],
    firstNode: (block.firstNode ?? 0) + spans.node[0],
  };
}
