import type { AttributesOf } from '../../shared/definitions/fields.ts';
import type { Label } from '../../shared/definitions/plots/label.ts';
import type { Centering } from '../../shared/protocol/catalog.ts';
import type { LabelPiece } from '../../shared/protocol/geometry.ts';
import type { NumericArray, Vec3 } from '../../shared/values.ts';
import { dot, unitOrZero } from '../../shared/vectors.ts';
import { narrowPoints } from '../geometry/narrow.ts';
import { Cells } from '../mesh/cells/cells.ts';
import { polygonNormal } from '../mesh/cells/polygons.ts';
import { originalNode, originalZone } from '../mesh/derive.ts';
import { nodeCount, zoneCount } from '../mesh/grid.ts';
import { pick } from '../mesh/lists.ts';
import { cellCenter, topologicalDimension } from '../mesh/measures/sizes.ts';
import { nodePoint, pointsOf } from '../mesh/points.ts';
import type { Block, Field } from '../mesh/types.ts';
import { foldBlocks, sum } from '../pipeline/parts.ts';
import { forEachSurface } from '../pipeline/surfaces.ts';
import type { Plot } from '../pipeline/types.ts';

type Settings = AttributesOf<typeof Label.fields>;

/** The view sorts through all of them for each frame. */
const MOST_LABELS = 100_000;
/** Faces whose normals agree this well turn to the viewer together. */
const SAME_SIDE = 0.9;

interface Labelled extends Field {
  surface: Block;
  shows: LabelPiece['shows'];
}

function labelledOn(surface: Block, variable: string, isMesh: boolean, a: Settings): Labelled[] {
  const numbers = (centering: Centering, values: NumericArray, shows: Labelled['shows']): Labelled => ({
    ...{ surface, shows, centering, values },
    components: 1,
  });
  const [field, set] = [surface.fields.get(variable), surface.materials?.get(variable)];
  if (set) return [numbers('zone', Int32Array.from(set.materials), 'categories')];
  if (field) return [{ ...field, surface, shows: 'values' }];
  const zones = new Int32Array(zoneCount(surface.mesh)).map((_, zone) => originalZone(surface, zone));
  const nodes = new Int32Array(nodeCount(surface.mesh)).map((_, node) => originalNode(surface, node));
  return [
    ...(isMesh && a.showCells ? [numbers('zone', zones, 'zones')] : []),
    ...(isMesh && a.showNodes ? [numbers('node', nodes, 'nodes')] : []),
  ];
}

/** A node on an edge of a solid comes once for each side that it can be seen from. */
function pieceOf(
  { surface, shows, centering, components, values }: Labelled,
  stride: number,
  solid: boolean,
): LabelPiece {
  const { mesh } = surface;
  const [cells, points] = [new Cells(mesh), pointsOf(mesh)];
  const sites: { index: number; point: Vec3; normal: Vec3 }[] = [];
  const sides = new Map<number, Vec3[]>();
  // A node that a cut has made has no number.
  const isChosen = (index: number): boolean => index % stride === 0 && (shows !== 'nodes' || values[index] >= 0);
  for (let zone = 0; zone < cells.count; zone++) {
    const { nodes, size } = cells.select(zone);
    const chosen = (centering === 'zone' ? [zone] : Array.from({ length: size }, (_, at) => nodes[at])).filter(
      isChosen,
    );
    if (chosen.length === 0) continue;
    const normal: Vec3 = solid && size > 2 ? unitOrZero(polygonNormal(points, nodes, size)) : [0, 0, 0];
    for (const index of chosen) {
      const earlier = sides.get(index) ?? [];
      if (earlier.some((side) => !solid || dot(side, normal) > SAME_SIDE)) continue;
      sides.set(index, [...earlier, normal]);
      sites.push({ index, normal, point: centering === 'zone' ? cellCenter(cells) : nodePoint(mesh, index) });
    }
  }
  const indices = Uint32Array.from(sites, ({ index }) => index);
  return {
    ...{ kind: 'labels', shows, components },
    ...narrowPoints(Float64Array.from(sites.flatMap(({ point }) => point))),
    normals: solid ? Float32Array.from(sites.flatMap(({ normal }) => normal)) : undefined,
    values: Float64Array.from(pick(values, indices, components)),
  };
}

export const label: Plot<Settings> = {
  async draw(dataset, a, context) {
    const { step, team } = context;
    const input = context.keep(dataset);
    const { variable } = input;
    const isMesh = step.meshes.some(({ name }) => name === variable);
    const solid = await foldBlocks(
      input,
      context,
      'Placing labels',
      ({ mesh }) => topologicalDimension(mesh),
      (all) => all.includes(3),
    );
    const own: Labelled[] = [];
    await forEachSurface(input, context, 'Placing labels', (surface) =>
      own.push(...labelledOn(surface, variable, isMesh, a)),
    );
    const count = sum(own.map(({ values, components }) => values.length / components));
    const stride = Math.ceil((await team.allReduce(count, (x, y) => x + y)) / MOST_LABELS);
    for (const labelled of own) await context.emit(pieceOf(labelled, stride, solid));
    if (stride > 1) context.warn(`One place in ${stride} can have a label. Cut the mesh down to see the others.`);
    return { categories: step.materials.find(({ name }) => name === variable)?.materials.map(({ name }) => name) };
  },
};
