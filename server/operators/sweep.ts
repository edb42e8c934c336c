import type { AttributesOf } from '../../shared/definitions/fields.ts';
import type { Extrude, Revolve } from '../../shared/definitions/operators/dimensions.ts';
import { FarglassError } from '../../shared/errors.ts';
import { radians } from '../../shared/numbers.ts';
import type { Vec3 } from '../../shared/values.ts';
import { scaled, unit } from '../../shared/vectors.ts';
import { Cells, CellWriter, meshOn } from '../mesh/cells/cells.ts';
import { linearized } from '../mesh/cells/linear.ts';
import { triangulate } from '../mesh/cells/polygons.ts';
import { HEXAHEDRON, LINE, QUAD, WEDGE } from '../mesh/cells/shapes.ts';
import { deriveBlock } from '../mesh/derive.ts';
import { nodeCount } from '../mesh/grid.ts';
import { joined } from '../mesh/lists.ts';
import { pointsOf } from '../mesh/points.ts';
import type { Block } from '../mesh/types.ts';
import { mapBlocks } from '../pipeline/parts.ts';
import type { Dataset, Operator } from '../pipeline/types.ts';
import { applied, type Matrix, mapVectors, rotation, translation } from './matrices.ts';

/** By the number of corners of the cell that is swept. */
const SWEPT = [undefined, LINE, QUAD, WEDGE, HEXAHEDRON];

/** Joins copies of a block, each moved by its matrix. `between` moves the vectors of the zones from one to the next. */
function swept(stored: Block, layers: Matrix[], between: Matrix[]): Block {
  const block = linearized(stored);
  const [count, points] = [nodeCount(block.mesh), pointsOf(block.mesh)];
  const [cells, writer] = [new Cells(block.mesh), new CellWriter()];
  for (const layer of between.keys()) {
    const [from, to] = [layer * count, ((layer + 1) % layers.length) * count];
    const add = (zone: number, ring: number[]): void =>
      writer.add(SWEPT[ring.length] as number, zone, [
        ...ring.map((node) => from + node),
        ...(ring.length === 2 ? ring.toReversed() : ring).map((node) => to + node),
      ]);
    for (let zone = 0; zone < cells.count; zone++) {
      const ring = [...cells.select(zone).nodes.subarray(0, cells.size)];
      if (cells.shape().dimension === 3) throw new FarglassError('Only a mesh with no solid zones can be swept.');
      const corners = ring.length > 4 ? triangulate(points, ring).map((at) => ring[at]) : ring;
      const size = ring.length > 4 ? 3 : ring.length;
      for (let at = 0; at < corners.length; at += size) add(zone, corners.slice(at, at + size));
    }
  }
  const copies = joined(
    Float64Array,
    layers.map((matrix) => applied(matrix, points, 1)),
  );
  const nodes = new Uint32Array(count * layers.length).map((_, at) => at % count);
  const solid = deriveBlock(block, meshOn(copies, writer.topology()), { kind: 'kept', nodes }, writer.zones.view());
  const fields = mapVectors(solid, (triples, { centering }) => {
    const matrices = centering === 'node' ? layers : between;
    const share = triples.length / matrices.length;
    const parts = matrices.map((matrix, at) => applied(matrix, triples.subarray(at * share, (at + 1) * share), 0));
    return joined(Float64Array, parts);
  });
  return { ...solid, fields };
}

/** `placeAt` takes a fraction of the way. A closed sweep ends on its first copy. */
function sweep(input: Dataset, steps: number, closed: boolean, placeAt: (fraction: number) => Matrix): Dataset {
  const layers = Array.from({ length: closed ? steps : steps + 1 }, (_, at) => placeAt(at / steps));
  const between = Array.from({ length: steps }, (_, at) => placeAt((at + 0.5) / steps));
  const solid = mapBlocks(input, (block) => swept(block, layers, between));
  return { ...solid, spatialDimension: 3, axisLabels: undefined, box: undefined };
}

export const revolve: Operator<AttributesOf<typeof Revolve.fields>> = {
  async apply(input, a) {
    const ownAxis = a.meshType === 'ZR' ? [0, 1, 0] : [1, 0, 0];
    const span = a.stopAngle - a.startAngle;
    return sweep(input, a.steps, Math.abs(span) === 360, (fraction) =>
      rotation([0, 0, 0], a.autoAxis ? ownAxis : a.axis, radians(a.startAngle + fraction * span)),
    );
  },
};

export const extrude: Operator<AttributesOf<typeof Extrude.fields>> = {
  apply: async (input, { axis, length, steps }) =>
    sweep(input, steps, false, (fraction) => translation(scaled(unit(axis as Vec3), fraction * length))),
};
