import { group } from 'd3-array';
import type { AttributesOf } from '../../shared/definitions/fields.ts';
import type { ExternalSurface, Smooth, SphereSlice } from '../../shared/definitions/operators/surfaces.ts';
import { Cells, CellWriter } from '../mesh/cells.ts';
import { contour } from '../mesh/contour.ts';
import { blockOfCells, extractZones } from '../mesh/extract.ts';
import { unsharedFacets } from '../mesh/facets.ts';
import { linearized } from '../mesh/linear.ts';
import { indicesWhere } from '../mesh/lists.ts';
import { nodeValues, pointsOf, withPoints } from '../mesh/points.ts';
import { LINE } from '../mesh/shapes.ts';
import { zoneCenters } from '../mesh/sizes.ts';
import { type Block, GHOST_HIDDEN } from '../mesh/types.ts';
import { contacts } from '../pipeline/contacts.ts';
import { forEachBlock, mapBlocks } from '../pipeline/parts.ts';
import { forEachSurface } from '../pipeline/surfaces.ts';
import type { Dataset, Operator, TeamContext } from '../pipeline/types.ts';

/** `input` with these blocks in place of its own. */
function holding(input: Dataset, blocks: { key: number; block: Block }[]): Dataset {
  const parts = [...group(blocks, ({ key }) => key)].map(([key, entries]) => ({
    key,
    load: async () => entries.map(({ block }) => block),
  }));
  return mapBlocks({ ...input, parts: parts.sort((a, b) => a.key - b.key) }, (block) => block);
}

/** Collective. The outer faces of solids, and all thinner cells. */
export async function outerSurface(input: Dataset, context: TeamContext): Promise<Dataset> {
  const surfaces: { key: number; block: Block }[] = [];
  await forEachSurface(input, context, 'Finding the outer faces', (block, { key }) => surfaces.push({ key, block }));
  return holding(input, surfaces);
}

/** The edges that only one polygon of a linear block has, each as its zone and its two nodes. */
function rimEdges(block: Block, signal: AbortSignal): [zone: number, nodes: number[]][] {
  const { zones, facets } = unsharedFacets(block, GHOST_HIDDEN, 2, signal);
  const cells = new Cells(block.mesh);
  return Array.from(zones, (zone, at) => [
    zone,
    cells
      .select(zone)
      .shape()
      .facets[facets[at]].map((corner) => cells.nodes[corner]),
  ]);
}

/** The outline of a block of polygons. */
export function rimOf(stored: Block, signal: AbortSignal): Block {
  const block = linearized(stored);
  const writer = new CellWriter();
  for (const [zone, nodes] of rimEdges(block, signal)) writer.add(LINE, zone, nodes);
  return blockOfCells(block, writer.topology(), writer.zones.view());
}

/** Collective. Leaves out the edges between blocks. */
async function outerEdges(input: Dataset, context: TeamContext): Promise<Dataset> {
  const { team, signal } = context;
  const rims: { key: number; block: Block }[] = [];
  await forEachBlock(input, context, 'Finding the outer edges', (block, { key }) =>
    rims.push({ key, block: rimOf(block, signal) }),
  );
  const met = await contacts(
    team,
    rims.map(({ block }, at) => ({ points: zoneCenters(block.mesh), labels: at * team.size + team.index })),
  );
  const alone = met.map((others) => indicesWhere(others.length, (edge) => others[edge] < 0));
  return holding(
    input,
    rims.map(({ key, block }, at) => ({ key, block: extractZones(block, alone[at]) })),
  );
}

export const externalSurface: Operator<AttributesOf<typeof ExternalSurface.fields>> = {
  apply: (input, { edgesIn2D }, context) =>
    (input.spatialDimension === 2 && edgesIn2D ? outerEdges : outerSurface)(input, context),
};

export const sphereSlice: Operator<AttributesOf<typeof SphereSlice.fields>> = {
  async apply(input, { origin: [cx, cy, cz], radius }, { signal }) {
    const distance = (x: number, y: number, z: number): number => Math.hypot(x - cx, y - cy, z - cz);
    return mapBlocks(input, (block) => contour(block, nodeValues(block.mesh, distance), radius, signal));
  },
};

type SmoothAttributes = AttributesOf<typeof Smooth.fields>;

/** Moves each node towards the mean of its neighbours. The rim stays, so that blocks still meet. */
function smoothed(block: Block, { numIterations, relaxationFactor }: SmoothAttributes, signal: AbortSignal): Block {
  const points = Float64Array.from(pointsOf(block.mesh));
  const fixed = new Set(rimEdges(block, signal).flatMap(([, nodes]) => nodes));
  const cells = new Cells(block.mesh);
  for (let round = 0; round < numIterations; round++) {
    signal.throwIfAborted();
    const [pulls, counts] = [new Float64Array(points.length), new Uint32Array(points.length / 3)];
    for (let zone = 0; zone < cells.count; zone++) {
      const { nodes, size } = cells.select(zone);
      for (let at = 0; size > 2 && at < size; at++) {
        const [node, before, after] = [nodes[at], nodes[(at + size - 1) % size], nodes[(at + 1) % size]];
        counts[node] += 2;
        for (let axis = 0; axis < 3; axis++)
          pulls[node * 3 + axis] += points[before * 3 + axis] + points[after * 3 + axis] - 2 * points[node * 3 + axis];
      }
    }
    for (const node of fixed) counts[node] = 0;
    for (let at = 0; at < points.length; at++) {
      const count = counts[Math.floor(at / 3)];
      if (count > 0) points[at] += (relaxationFactor * pulls[at]) / count;
    }
  }
  return { ...block, mesh: withPoints(block.mesh, points) };
}

export const smooth: Operator<SmoothAttributes> = {
  flatsWhole: true,
  apply: async (input, attributes, context) =>
    mapBlocks(await outerSurface(input, context), (block) => smoothed(block, attributes, context.signal)),
};
