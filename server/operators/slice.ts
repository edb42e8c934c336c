import type { AttributesOf } from '../../shared/definitions/fields.ts';
import type { Slice } from '../../shared/definitions/operators/slice.ts';
import { FarglassError } from '../../shared/errors.ts';
import { normalAtAngles, originAtIntercept } from '../../shared/slice-plane.ts';
import type { Bounds, NumericArray, Vec3 } from '../../shared/values.ts';
import { cross, scaled, unit } from '../../shared/vectors.ts';
import { Cells } from '../mesh/cells/cells.ts';
import { axisOf, crosses, cut, distanceRange, type Plane } from '../mesh/contour/cut.ts';
import { mix, placeOfOriginal } from '../mesh/derive.ts';
import { longestSide } from '../mesh/measures/extents.ts';
import { cellCenter } from '../mesh/measures/sizes.ts';
import { nodePoint, pointsOf, withPoints } from '../mesh/points.ts';
import type { Block, Field } from '../mesh/types.ts';
import { boundsOf } from '../pipeline/extents.ts';
import { foldBlocks, mapBlocks, partsWhere } from '../pipeline/parts.ts';
import type { Dataset, Operator, RunContext } from '../pipeline/types.ts';

type SliceAttributes = AttributesOf<typeof Slice.fields>;

/** Collective. What a plane cuts from a dataset, in place. `normal` must be of unit length. */
export async function cutDataset(input: Dataset, origin: Vec3, normal: Vec3, context: RunContext): Promise<Dataset> {
  const bounds = await boundsOf(input, context, true);
  if (!bounds) return { ...input, parts: [] };
  const plane = planeWithin(bounds, origin, normal);
  const [nearest, farthest] = distanceRange(plane, bounds);
  if (nearest === 0 && farthest === 0) return input;
  // A plane on the mesh's first face has no zone behind it, so it takes the zones in front.
  const facing: Plane = nearest === 0 ? { ...plane, normal: scaled(normal, -1) } : plane;
  if (!crosses(facing, bounds)) context.warn('The slicing plane does not pass through the mesh.');
  const near = partsWhere(input, (facts) => {
    const known = facts.bounds ?? facts.box;
    return !known || crosses(facing, known);
  });
  return mapBlocks(near, (block) => cut(block, facing, context.signal));
}

/** A typed 0.1 is meant to meet a mesh that ends at 0.1 in single precision, so such a plane moves onto that end. */
function planeWithin(bounds: Bounds, origin: Vec3, normal: Vec3): Plane {
  const reach = Math.max(
    ...normal.map((part, axis) => Math.abs(part) * Math.max(-bounds[axis * 2], bounds[axis * 2 + 1])),
  );
  const plane = { origin, normal, tolerance: reach * 2 ** -49 };
  const slack = Math.min(reach * 2 ** -23, longestSide(bounds) * 2 ** -16);
  const miss = distanceRange(plane, bounds).find((distance) => Math.abs(distance) <= slack) ?? 0;
  return { ...plane, origin: origin.map((at, axis) => at + miss * normal[axis]) as Vec3 };
}

function normalOf({ axisType, normal, theta, phi }: SliceAttributes): Vec3 {
  return unit(axisType === 'ThetaPhi' ? normalAtAngles(theta, phi) : normal);
}

async function originOf(input: Dataset, a: SliceAttributes, normal: Vec3, context: RunContext): Promise<Vec3> {
  if (a.originType === 'Point') return a.originPoint as Vec3;
  if (a.originType === 'Intercept') return originAtIntercept(normal, a.originIntercept);
  const origin =
    a.originType === 'Percent'
      ? pointAtPercent(await boundsOf(input, context), a.originPercent)
      : await placeOf(a, context);
  // Projection measures from the origin, and the axes that lie in the plane should keep their own numbers.
  return origin.map((at, axis) => (normal[axis] === 0 ? 0 : at)) as Vec3;
}

function pointAtPercent(bounds: Bounds | null, percent: number): Vec3 {
  return [0, 2, 4].map((at) => (bounds ? mix(bounds[at], bounds[at + 1], percent / 100) : 0)) as Vec3;
}

async function placeOf(a: SliceAttributes, context: RunContext): Promise<Vec3> {
  const byZone = a.originType === 'Zone';
  const [wanted, domainNumber] = byZone ? [a.originZone, a.originZoneDomain] : [a.originNode, a.originNodeDomain];
  const domain = Math.max(0, domainNumber - (context.original.source?.firstDomainNumber ?? 0));
  const find = (block: Block): Vec3 | undefined => {
    const at = block.domain === domain ? placeOfOriginal(block, byZone ? 'zone' : 'node', wanted) : -1;
    if (at < 0) return undefined;
    return byZone ? cellCenter(new Cells(block.mesh).select(at)) : nodePoint(block.mesh, at);
  };
  const parts = partsWhere(context.original, (facts) => (facts.domain ?? domain) === domain);
  const [place] = await foldBlocks(parts, context, 'Placing the slice', find, (found) => found.slice(0, 1));
  if (place) return place;
  throw new FarglassError(`Slice: domain ${domainNumber} has no ${a.originType.toLowerCase()} ${wanted}.`);
}

/** Across, up and out of the picture. */
function frameOf(normal: Vec3, up: Vec3): Vec3[] {
  const fallbacks: Vec3[] = [up, [0, 0, 1], [1, 0, 0]];
  const sides = fallbacks.map((candidate) => cross(unit(candidate), normal));
  const across = unit(sides.find((side) => Math.hypot(...side) > 1e-9) as Vec3);
  return [across, cross(normal, across), normal];
}

function inFrame(triples: NumericArray, origin: Vec3, frame: Vec3[]): Float64Array {
  const turned = new Float64Array(triples.length);
  frame.forEach(([x, y, z], axis) => {
    for (let at = 0; at < triples.length; at += 3) {
      turned[at + axis] =
        (triples[at] - origin[0]) * x + (triples[at + 1] - origin[1]) * y + (triples[at + 2] - origin[2]) * z;
    }
  });
  return turned;
}

/** Vectors turn with the mesh, and keep their part along the normal as z. */
function project(block: Block, origin: Vec3, frame: Vec3[]): Block {
  const fields = [...block.fields].map(([name, field]): [string, Field] => [
    name,
    field.components === 3 ? { ...field, values: inFrame(field.values, [0, 0, 0], frame) } : field,
  ]);
  const points = inFrame(pointsOf(block.mesh), origin, frame.slice(0, 2));
  return { ...block, mesh: withPoints(block.mesh, points), fields: new Map(fields) };
}

function projectedLabels(frame: Vec3[], labels: string[] = []): string[] {
  return frame.slice(0, 2).map((direction, at) => {
    const axis = axisOf(direction);
    return axis === undefined ? `${'XY'[at]}'` : `${direction[axis] < 0 ? '-' : ''}${labels[axis] ?? 'XYZ'[axis]}`;
  });
}

export const slice: Operator<SliceAttributes> = {
  async apply(input, attributes, context) {
    if (input.spatialDimension === 1) throw new FarglassError('A curve cannot be sliced.');
    const normal = normalOf(attributes);
    const origin = await originOf(input, attributes, normal, context);
    const sliced = await cutDataset(input, origin, normal, context);
    if (!attributes.project2d || input.spatialDimension === 2) return sliced;
    const frame = frameOf(normal, attributes.upAxis as Vec3);
    const projected = mapBlocks(sliced, (block) => project(block, origin, frame));
    return { ...projected, spatialDimension: 2, axisLabels: projectedLabels(frame, input.axisLabels) };
  },
};
