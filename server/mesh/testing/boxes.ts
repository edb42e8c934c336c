import type { Vec3 } from '../../../shared/values.ts';
import { Cells, CellWriter, meshOn } from '../cells/cells.ts';
import { boxSites, combinations } from '../cells/lattices.ts';
import { HEXAHEDRON, PYRAMID, SHAPES, TETRA, VOXEL, WEDGE } from '../cells/shapes.ts';
import { AddedNodes, derivePoints } from '../derive.ts';
import { nodeCount } from '../grid.ts';
import { sequence } from '../lists.ts';
import { zoneCenters } from '../measures/sizes.ts';
import { pointsOf, withPoints } from '../points.ts';
import { type Block, type Field, GHOST_DUPLICATE, type Mesh, type RectilinearMesh } from '../types.ts';

export const MESH_KINDS = [
  'rectilinear',
  'curvilinear',
  'hexahedra',
  'voxels',
  'tetrahedra',
  'wedges',
  'pyramids',
  'polyhedra',
  'quadratic',
  'lagrange',
] as const;
export type MeshKind = (typeof MESH_KINDS)[number];

/** A number gives a scalar, a list gives a vector. */
export type Formula = (x: number, y: number, z: number) => number | number[];

export interface BoxOptions {
  kind?: MeshKind;
  /** Zones along each axis of the whole box. 0 along z gives a flat mesh, of the first three kinds only. */
  zones?: Vec3;
  /** -1 to 1 on each axis if absent. */
  bounds?: number[];
  domains?: Vec3;
  /** Gives each domain a layer of its neighbours' zones. */
  ghosts?: boolean;
  nodal?: Record<string, Formula>;
  zonal?: Record<string, Formula>;
  /** Moves the nodes, after the fields have been sampled. */
  warp?: (x: number, y: number, z: number) => number[];
}

/** A box as domains of one kind of mesh, with fields from formulas. */
export function box(options: BoxOptions = {}): Block[] {
  const {
    kind = 'rectilinear',
    zones = [4, 4, 4],
    bounds = [-1, 1, -1, 1, -1, 1],
    domains = [1, 1, 1],
    warp,
  } = options;
  return combinations(domains.map(sequence)).map((place, domain) => {
    const owned = place.map((at, axis) => [at, at + 1].map((cut) => Math.round((cut * zones[axis]) / domains[axis])));
    const coordinate = (axis: number, at: number) =>
      zones[axis] === 0 ? 0 : bounds[axis * 2] + ((bounds[axis * 2 + 1] - bounds[axis * 2]) * at) / zones[axis];
    const axes = owned.map(([first, last], axis) => {
      const [from, to] = options.ghosts ? [Math.max(0, first - 1), Math.min(zones[axis], last + 1)] : [first, last];
      return Float64Array.from(sequence(to - from + 1), (at) => coordinate(axis, from + at));
    });
    const mesh = convert({ kind: 'rectilinear', axes } as RectilinearMesh, kind);
    const centers = zoneCenters(mesh);
    const outside = (zone: number) =>
      owned.some(([first, last], axis) => {
        const center = centers[zone * 3 + axis];
        return (center - coordinate(axis, first)) * (center - coordinate(axis, last)) > 0;
      });
    const points = pointsOf(mesh);
    const fields = new Map([...sampled(options.nodal, points, 'node'), ...sampled(options.zonal, centers, 'zone')]);
    return {
      domain,
      mesh: warp ? withPoints(mesh, sample(warp, points)) : mesh,
      fields,
      ghostZones: options.ghosts
        ? new Uint8Array(centers.length / 3).map((_, zone) => (outside(zone) ? GHOST_DUPLICATE : 0))
        : undefined,
    };
  });
}

function sample(formula: Formula, points: ArrayLike<number>): Float64Array {
  return Float64Array.from(
    sequence(points.length / 3).flatMap((at) => formula(points[at * 3], points[at * 3 + 1], points[at * 3 + 2])),
  );
}

function sampled(formulas: Record<string, Formula> = {}, points: ArrayLike<number>, centering: Field['centering']) {
  return Object.entries(formulas).map(([name, formula]): [string, Field] => {
    const values = sample(formula, points);
    return [name, { centering, components: (values.length * 3) / points.length, values }];
  });
}

const digits = (text: string) => text.split(' ').map((word) => [...word].map(Number));
const SPLITS: Partial<Record<MeshKind, [number, number[][]]>> = {
  voxels: [VOXEL, digits('01324576')],
  // Of both handednesses, as in many real files.
  tetrahedra: [TETRA, digits('0126 0326 0376 0476 0456 0156')],
  wedges: [WEDGE, digits('012456 023467')],
};

function convert(grid: RectilinearMesh, kind: MeshKind): Mesh {
  if (kind === 'rectilinear') return grid;
  if (kind === 'curvilinear') return withPoints(grid, pointsOf(grid));
  const cells = new Cells(grid);
  const writer = new CellWriter();
  const added = new AddedNodes(nodeCount(grid));
  const corners = boxSites([1, 1, 1]);
  for (let zone = 0; zone < cells.count; zone++) {
    const nodes = [...cells.select(zone).nodes.subarray(0, cells.size)];
    const nodeAt = (site: number[], order: number) => {
      const weights = corners.map((corner) =>
        corner.reduce((w, end, axis) => w * (end ? site[axis] : order - site[axis]), 1),
      );
      const terms = weights.flatMap((weight, at): [number, number][] =>
        weight ? [[nodes[at], weight / order ** 3]] : [],
      );
      return terms.length === 1 ? terms[0][0] : added.add(terms);
    };
    const faces = SHAPES[HEXAHEDRON]!.facets.map((face) => face.map((corner) => nodes[corner]));
    const split = SPLITS[kind];
    if (split)
      for (const cell of split[1])
        writer.add(
          split[0],
          zone,
          cell.map((corner) => nodes[corner]),
        );
    else if (kind === 'pyramids') for (const face of faces) writer.add(PYRAMID, zone, [...face, nodeAt([1, 1, 1], 2)]);
    else if (kind === 'polyhedra')
      writer.addPolyhedron(
        zone,
        faces.map((face, at) => ((at + zone) % 3 ? face : face.toReversed())),
      );
    else if (kind === 'quadratic')
      writer.add(
        25,
        zone,
        boxSites([2, 2, 2])
          .slice(0, 20)
          .map((site) => nodeAt(site, 2)),
      );
    else if (kind === 'lagrange')
      writer.add(
        72,
        zone,
        boxSites([2, 2, 2]).map((site) => nodeAt(site, 2)),
      );
    else writer.add(cells.type, zone, nodes);
  }
  return meshOn(derivePoints(grid, added.sources()), writer.topology());
}
