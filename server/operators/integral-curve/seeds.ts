import type { AttributesOf } from '../../../shared/definitions/fields.ts';
import type { IntegralCurve } from '../../../shared/definitions/operators/integral-curve.ts';
import { FarglassError } from '../../../shared/errors.ts';
import type { Bounds, Vec3 } from '../../../shared/values.ts';
import { cross, tripleAt, unit } from '../../../shared/vectors.ts';
import { sequence } from '../../mesh/lists.ts';

export type Settings = AttributesOf<typeof IntegralCurve.fields>;

const MAX_SEEDS = 200_000;

/** Numbers from 0 up to 1 that depend on the seed alone. */
export function randomNumbers(seed: number): () => number {
  let count = Math.imul(seed, 0x2545f491);
  return () => {
    count = (count + 0x9e3779b9) | 0;
    let bits = Math.imul(count ^ (count >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32;
  };
}

/** `closed` runs from 0 to 1, `periodic` stops short of 1, and `outward` is a radius, which skips 0. */
type AxisKind = 'closed' | 'periodic' | 'outward';

interface Region {
  axes: AxisKind[];
  place(u: number[]): Vec3;
  /** Turns uniform numbers into ones that `place` spreads evenly. */
  spread?(u: number[]): number[];
  /** With an open inside, only the faces of the closed axes get seeds. */
  hasFaces?: boolean;
}

export function seedPoints(a: Settings, bounds: Bounds): Vec3[] {
  if (a.sourceType === 'SpecifiedPoint') return [a.pointSource as Vec3];
  if (a.sourceType === 'PointList')
    return sequence(limited(a.pointList.length / 3)).map((at) => tripleAt(a.pointList, at));
  const region = regionOf(a, bounds);
  const places = (a.randomSamples ? randomPlaces : regularPlaces)(region, a).map(region.place);
  // Poles and flat boxes give the same point many times.
  return [...new Map(places.map((point) => [point.join(), point])).values()];
}

export function limited(count: number): number {
  if (count > MAX_SEEDS) throw new FarglassError(`IntegralCurve has ${count} seeds, and the limit is ${MAX_SEEDS}.`);
  return count;
}

function regularPlaces({ axes, hasFaces }: Region, a: Settings): number[][] {
  const counts = axes.map((kind, at) =>
    kind === 'outward' && !a.fillInterior ? 1 : [a.sampleDensity0, a.sampleDensity1, a.sampleDensity2][at],
  );
  limited(counts.reduce((product, count) => product * count));
  let places: number[][] = [[]];
  for (const [at, count] of counts.entries()) {
    const fraction = (i: number): number =>
      ({ closed: count > 1 ? i / (count - 1) : 0.5, periodic: i / count, outward: (i + 1) / count })[axes[at]];
    places = sequence(count).flatMap((i) => places.map((place) => [...place, fraction(i)]));
  }
  return hasFaces && !a.fillInterior ? places.filter((place) => place.some((u) => u === 0 || u === 1)) : places;
}

function randomPlaces({ axes, hasFaces, spread = (u) => u }: Region, a: Settings): number[][] {
  const random = randomNumbers(a.randomSeed);
  return sequence(limited(a.numberOfRandomSamples)).map(() => {
    const place = axes.map((kind) => (kind === 'outward' && !a.fillInterior ? 1 : random()));
    if (hasFaces && !a.fillInterior) place[Math.floor(random() * axes.length)] = Math.round(random());
    return spread(place);
  });
}

const along = (origin: number[], ...moves: [number[], number][]): Vec3 =>
  origin.map((start, axis) =>
    moves.reduce((sum, [direction, length]) => sum + direction[axis] * length, start),
  ) as Vec3;

function regionOf(a: Settings, bounds: Bounds): Region {
  if (a.sourceType === 'SpecifiedLine')
    return { axes: ['closed'], place: ([u]) => along([0, 0, 0], [a.lineStart, 1 - u], [a.lineEnd, u]) };
  if (a.sourceType === 'SpecifiedBox') {
    const box = a.useWholeBox ? bounds : a.boxExtents;
    const place = (u: number[]): Vec3 =>
      u.map((part, axis) => box[axis * 2] + part * (box[axis * 2 + 1] - box[axis * 2])) as Vec3;
    return { axes: ['closed', 'closed', 'closed'], hasFaces: true, place };
  }
  if (a.sourceType === 'SpecifiedSphere') {
    return {
      axes: ['closed', 'periodic', 'outward'],
      spread: ([down, round, out]) => [Math.acos(1 - 2 * down) / Math.PI, round, Math.cbrt(out)],
      place([down, round, out]) {
        const ring = down === 1 ? 0 : Math.sin(Math.PI * down);
        const direction = [
          ring * Math.cos(2 * Math.PI * round),
          ring * Math.sin(2 * Math.PI * round),
          Math.cos(Math.PI * down),
        ];
        return along(a.sphereOrigin, [direction, a.radius * out]);
      },
    };
  }
  const right = cross(a.planeUpAxis as Vec3, a.planeNormal as Vec3);
  if (right.every((part) => part === 0))
    throw new FarglassError("IntegralCurve: the seeds' normal and up axis must not be parallel.");
  const [x, y] = [unit(right), unit(cross(a.planeNormal as Vec3, right))];
  if (a.sourceType === 'SpecifiedPlane') {
    return {
      axes: ['closed', 'closed'],
      hasFaces: true,
      place: ([u, v]) => along(a.planeOrigin, [x, (u - 0.5) * a.sampleDistance0], [y, (v - 0.5) * a.sampleDistance1]),
    };
  }
  return {
    axes: ['periodic', 'outward'],
    spread: ([round, out]) => [round, Math.sqrt(out)],
    place: ([round, out]) =>
      along(
        a.planeOrigin,
        [x, a.radius * out * Math.cos(2 * Math.PI * round)],
        [y, a.radius * out * Math.sin(2 * Math.PI * round)],
      ),
  };
}
