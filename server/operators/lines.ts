import type { AttributesOf } from '../../shared/definitions/fields.ts';
import type { Edge, Tube } from '../../shared/definitions/operators/lines.ts';
import { FarglassError } from '../../shared/errors.ts';
import type { Vec3 } from '../../shared/values.ts';
import { add, cross, dot, length, scaled, subtract, tripleAt, unitOrZero } from '../../shared/vectors.ts';
import { Cells, CellWriter, meshOn } from '../mesh/cells/cells.ts';
import { linearized } from '../mesh/cells/linear.ts';
import { LINE, polygonType, QUAD } from '../mesh/cells/shapes.ts';
import { deriveBlock } from '../mesh/derive.ts';
import { blockOfCells, withoutGhosts } from '../mesh/extract.ts';
import { scalarField } from '../mesh/fields.ts';
import { nodeCount } from '../mesh/grid.ts';
import { sequence } from '../mesh/lists.ts';
import { pointsOf } from '../mesh/points.ts';
import type { Block } from '../mesh/types.ts';
import { withEdgesOnce } from '../pipeline/chunks/repeats.ts';
import { boundsOf } from '../pipeline/extents.ts';
import { mapBlocks, variableNamed } from '../pipeline/parts.ts';
import type { Operator } from '../pipeline/types.ts';
import { mapWithNodal, requireField } from './variables.ts';

/** Each edge once, with the values of the first zone that has it. */
function edgesOf(stored: Block, signal: AbortSignal): Block {
  const block = linearized(withoutGhosts(stored));
  const [cells, writer] = [new Cells(block.mesh), new CellWriter()];
  const higherEnds: number[][] = new Array(nodeCount(block.mesh));
  for (let zone = 0; zone < cells.count; zone++) {
    if (zone % 65_536 === 0) signal.throwIfAborted();
    const { dimension, facets } = cells.select(zone).shape();
    for (const ring of dimension === 1 ? [[0, 1]] : facets) {
      for (const [at, corner] of ring.entries()) {
        const ends = [cells.nodes[corner], cells.nodes[ring[(at + 1) % ring.length]]];
        const [low, high] = [Math.min(...ends), Math.max(...ends)];
        higherEnds[low] ??= [];
        if (low === high || higherEnds[low].includes(high)) continue;
        higherEnds[low].push(high);
        writer.add(LINE, zone, ends);
      }
    }
  }
  return blockOfCells(block, writer.topology(), writer.zones.view());
}

export const edge: Operator<AttributesOf<typeof Edge.fields>> = {
  apply: (input, _attributes, context) =>
    withEdgesOnce(
      mapBlocks(input, (block) => edgesOf(block, context.signal)),
      context,
    ),
};

interface Segment {
  zone: number;
  ends: number[];
  direction: Vec3;
}

function segmentsOf({ mesh }: Block): Segment[] {
  const [cells, points] = [new Cells(mesh), pointsOf(mesh)];
  return sequence(cells.count).flatMap((zone) => {
    if (cells.select(zone).shape().dimension > 1)
      throw new FarglassError('Tube needs lines.', { hint: 'Put an Edge operator before it.' });
    const ends = [cells.nodes[0], cells.nodes[cells.size - 1]];
    const direction = unitOrZero(subtract(tripleAt(points, ends[1]), tripleAt(points, ends[0])));
    return length(direction) > 0 ? [{ zone, ends, direction }] : [];
  });
}

/** The part of `near` that is square to the axis, so that a tube does not twist; failing that, any such direction. */
function squareTo(axis: Vec3, near: Vec3): Vec3 {
  const rest = add(near, axis, -dot(near, axis));
  return unitOrZero(length(rest) > 0.1 ? rest : cross(axis, Math.abs(axis[0]) < 0.9 ? [1, 0, 0] : [0, 1, 0]));
}

/** Two segments that meet end to end share a ring. At a branch or a sharp turn each has its own. */
function sharedAxis(meeting: Segment[], { direction }: Segment): Vec3 | undefined {
  if (meeting.length !== 2) return undefined;
  const [one, other] = meeting.map((segment) => segment.direction);
  const cosine = dot(one, other);
  if (Math.abs(cosine) < 0.5) return undefined;
  const axis = unitOrZero(add(one, other, Math.sign(cosine)));
  return scaled(axis, Math.sign(dot(axis, direction)));
}

type TubeAttributes = AttributesOf<typeof Tube.fields>;

function tubesOf(stored: Block, { fineness, capping }: TubeAttributes, radiusAt: (node: number) => number): Block {
  const block = linearized(stored);
  const [points, segments, around] = [pointsOf(block.mesh), segmentsOf(block), sequence(fineness)];
  const meeting: Segment[][] = Array.from({ length: points.length / 3 }, () => []);
  for (const segment of segments) for (const node of segment.ends) meeting[node].push(segment);
  const [places, sources, writer] = [[] as number[], [] as number[], new CellWriter()];
  const shared = new Map<number, { first: number; axis: Vec3; out: Vec3 }>();
  for (const segment of segments) {
    let out = segment.ends.map((node) => shared.get(node)?.out).find(Boolean) ?? ([0, 0, 1] as Vec3);
    const [from, to] = segment.ends.map((node) => {
      const joint = sharedAxis(meeting[node], segment);
      const axis = joint ?? segment.direction;
      const ring = shared.get(node) ?? { first: sources.length, axis, out: squareTo(axis, out) };
      if (joint) shared.set(node, ring);
      out = ring.out;
      const side = cross(ring.axis, out);
      const spokes = around.map((at) => {
        const angle = (2 * Math.PI * at) / fineness;
        return { node: ring.first + at, spoke: add(scaled(out, Math.cos(angle)), side, Math.sin(angle)) };
      });
      for (const { spoke } of ring.first === sources.length ? spokes : []) {
        places.push(...add(tripleAt(points, node), spoke, radiusAt(node)));
        sources.push(node);
      }
      return dot(ring.axis, axis) > 0 ? spokes : spokes.reverse();
    });
    const nearness = to.map(({ spoke }) => dot(spoke, from[0].spoke));
    const turn = nearness.indexOf(Math.max(...nearness));
    for (const at of around) {
      const corners = [from[at], from[(at + 1) % fineness], to[(at + turn + 1) % fineness], to[(at + turn) % fineness]];
      writer.add(
        QUAD,
        segment.zone,
        corners.map(({ node }) => node),
      );
    }
    for (const [end, ring] of [from.toReversed(), to].entries()) {
      if (capping && !shared.has(segment.ends[end]))
        writer.add(
          polygonType(fineness),
          segment.zone,
          ring.map(({ node }) => node),
        );
    }
  }
  const mesh = meshOn(Float64Array.from(places), writer.topology());
  return deriveBlock(block, mesh, { kind: 'kept', nodes: Uint32Array.from(sources) }, writer.zones.view());
}

const scalingVariable = ({ scaleVariable }: TubeAttributes): string => scaleVariable || 'default';

export const tube: Operator<TubeAttributes> = {
  needs: (a) => (a.scaleByVarFlag ? [scalingVariable(a)] : []),
  async apply(input, a, context) {
    const diagonal = async (): Promise<number> => {
      const [x0, x1, y0, y1, z0, z1] = (await boundsOf(context.original, context)) ?? [0, 0, 0, 0, 0, 0];
      return Math.hypot(x1 - x0, y1 - y0, z1 - z0);
    };
    const radius = a.tubeRadiusType === 'Absolute' ? a.radiusAbsolute : a.radiusFractionBBox * (await diagonal());
    const name = variableNamed(scalingVariable(a), input);
    if (a.scaleByVarFlag) requireField(name, 'Tube', context);
    const tubes = a.scaleByVarFlag
      ? await mapWithNodal(mapBlocks(input, linearized), name, context, (block, { values }) => {
          scalarField(block, name);
          return tubesOf(block, a, (node) => radius * Math.abs(values[node]));
        })
      : mapBlocks(input, (block) => tubesOf(block, a, () => radius));
    return { ...tubes, box: undefined };
  },
};
