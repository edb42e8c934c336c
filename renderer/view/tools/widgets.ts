import { centreOf, diagonalOf } from '../../../shared/bounds.ts';
import type { Attributes } from '../../../shared/definitions/fields.ts';
import { normalAtAngles, originAtIntercept } from '../../../shared/slice-plane.ts';
import type { Bounds, Vec3 } from '../../../shared/values.ts';
import { add, dot, length, subtract, tripleAt, unitOrZero } from '../../../shared/vectors.ts';
import { BOX_EDGES, cornersOf, frameAround } from '../math.ts';

export interface Handle {
  at: Vec3;
  /** It slides along this direction; otherwise it moves in the plane of the screen. */
  along?: Vec3;
  /** The operator's changed attributes, once the handle is at `to`. */
  moved(to: Vec3): Attributes;
}

/** The outline of a plane, box or set of seeds, with the points by which it is dragged. */
export interface Widget {
  lines: Vec3[][];
  handles: Handle[];
}

const NONE: Widget = { lines: [], handles: [] };
const AXES: Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
const MOST_LISTED_SEEDS = 200;

const joined = (widgets: Widget[]): Widget => ({
  lines: widgets.flatMap(({ lines }) => lines),
  handles: widgets.flatMap(({ handles }) => handles),
});

const point = (a: Attributes, name: string): Handle => ({ at: a[name] as Vec3, moved: (to) => ({ [name]: to }) });

function ring(centre: Vec3, normal: Vec3, radius: number, sides = 48): Vec3[] {
  const [x, y] = frameAround(normal);
  return Array.from({ length: sides + 1 }, (_, i) => {
    const angle = (2 * Math.PI * (i + 0.5)) / sides;
    return add(add(centre, x, radius * Math.cos(angle)), y, radius * Math.sin(angle));
  });
}

function plane(
  origin: Vec3,
  direction: Vec3,
  bounds: Bounds,
  place: (origin: Vec3, normal?: Vec3) => Attributes,
): Widget {
  const normal = unitOrZero(direction);
  const size = diagonalOf(bounds);
  const middle = centreOf(bounds);
  const at = add(middle, normal, dot(subtract(origin, middle), normal));
  const tip = add(at, normal, 0.25 * size);
  return {
    lines: [ring(at, normal, 0.5 * size, 4), [at, tip]],
    handles: [
      { at, along: normal, moved: (to) => place(to) },
      { at: tip, moved: (to) => place(at, unitOrZero(subtract(to, at))) },
    ],
  };
}

function sphere(a: Attributes, centreName: string): Widget {
  const centre = a[centreName] as Vec3;
  const radius = a.radius as number;
  const rim: Handle = {
    at: add(centre, AXES[0], radius),
    along: AXES[0],
    moved: (to) => ({ radius: length(subtract(to, centre)) }),
  };
  return { lines: AXES.map((axis) => ring(centre, axis, radius)), handles: [point(a, centreName), rim] };
}

function box(extents: Bounds, place: (extents: number[]) => Attributes): Widget {
  const corners = cornersOf(extents);
  const middle = centreOf(extents);
  const faces = extents.map((end, i): Handle => {
    const axis = i >> 1;
    const limit = i % 2 ? Math.max : Math.min;
    return {
      at: middle.with(axis, end) as Vec3,
      along: AXES[axis],
      moved: (to) => place(extents.with(i, limit(to[axis], extents[i ^ 1]))),
    };
  });
  const whole: Handle = {
    at: middle,
    moved: (to) => place(extents.map((end, i) => end + to[i >> 1] - middle[i >> 1])),
  };
  return { lines: BOX_EDGES.map(({ from, to }) => [corners[from], corners[to]]), handles: [whole, ...faces] };
}

function segment(a: Attributes, from: string, to: string): Widget {
  return { lines: [[a[from] as Vec3, a[to] as Vec3]], handles: [point(a, from), point(a, to)] };
}

function slice(a: Attributes, bounds: Bounds): Widget {
  if (a.project2d || !a.interactive) return NONE;
  const normal = a.axisType === 'ThetaPhi' ? normalAtAngles(Number(a.theta), Number(a.phi)) : (a.normal as Vec3);
  const share = Number(a.originPercent) / 100;
  const origins: Record<string, Vec3> = {
    Point: a.originPoint as Vec3,
    Intercept: originAtIntercept(unitOrZero(normal), Number(a.originIntercept)),
    Percent: [0, 2, 4].map((i) => bounds[i] + share * (bounds[i + 1] - bounds[i])) as Vec3,
  };
  const origin = origins[String(a.originType)];
  if (!origin) return NONE;
  return plane(origin, normal, bounds, (originPoint, turned) => ({
    originType: 'Point',
    originPoint,
    ...(turned && { axisType: 'Arbitrary', normal: turned }),
  }));
}

function clip(a: Attributes, bounds: Bounds): Widget {
  if (a.funcType === 'Sphere') return sphere(a, 'center');
  const names = ['plane1', 'plane2', 'plane3'].filter((name) => a[`${name}Status`]);
  return joined(
    names.map((name) =>
      plane(a[`${name}Origin`] as Vec3, a[`${name}Normal`] as Vec3, bounds, (origin, normal) => ({
        [`${name}Origin`]: origin,
        ...(normal && { [`${name}Normal`]: normal }),
      })),
    ),
  );
}

function threeSlice(a: Attributes, bounds: Bounds): Widget {
  if (!a.interactive) return NONE;
  const at = [a.x, a.y, a.z] as Vec3;
  const lines = [0, 1, 2].map((axis) => [0, 1].map((end) => at.with(axis, bounds[axis * 2 + end]) as Vec3));
  return { lines, handles: [{ at, moved: ([x, y, z]) => ({ x, y, z }) }] };
}

const BOX_FIELDS = ['minx', 'maxx', 'miny', 'maxy', 'minz', 'maxz'];

function cylinder(a: Attributes): Widget {
  const ends = [a.point1, a.point2] as Vec3[];
  const axis = subtract(ends[1], ends[0]);
  const [along] = frameAround(axis);
  const rim: Handle = {
    at: add(ends[0], along, Number(a.radius)),
    along,
    moved: (to) => ({ radius: length(subtract(to, ends[0])) }),
  };
  return joined([
    segment(a, 'point1', 'point2'),
    { lines: ends.map((end) => ring(end, axis, Number(a.radius))), handles: [rim] },
  ]);
}

function seedPlane(a: Attributes): Widget {
  const [origin, normal] = [a.planeOrigin, a.planeNormal] as Vec3[];
  const [x, y, z] = frameAround(normal, a.planeUpAxis as Vec3);
  const [across, up] =
    a.sourceType === 'Circle' ? [Number(a.radius), 0] : [Number(a.sampleDistance0) / 2, Number(a.sampleDistance1) / 2];
  const tip = add(origin, z, Math.max(across, up));
  const corners = [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
    [-1, -1],
  ].map(([i, j]) => add(add(origin, x, i * across), y, j * up));
  const handles = [
    point(a, 'planeOrigin'),
    { at: tip, moved: (to: Vec3) => ({ planeNormal: unitOrZero(subtract(to, origin)) }) },
  ];
  if (a.sourceType !== 'Circle') return { lines: [corners, [origin, tip]], handles };
  const rim: Handle = {
    at: add(origin, x, across),
    along: x,
    moved: (to) => ({ radius: length(subtract(to, origin)) }),
  };
  return { lines: [ring(origin, normal, across), [origin, tip]], handles: [...handles, rim] };
}

function seeds(a: Attributes): Widget {
  switch (a.sourceType) {
    case 'SpecifiedPoint':
      return { lines: [], handles: [point(a, 'pointSource')] };
    case 'PointList': {
      const list = a.pointList as number[];
      const handles = Array.from({ length: Math.min(Math.floor(list.length / 3), MOST_LISTED_SEEDS) }, (_, i) => ({
        at: tripleAt(list, i),
        moved: (to: Vec3) => ({ pointList: list.toSpliced(i * 3, 3, ...to) }),
      }));
      return { lines: [], handles };
    }
    case 'SpecifiedLine':
      return segment(a, 'lineStart', 'lineEnd');
    case 'Circle':
    case 'SpecifiedPlane':
      return seedPlane(a);
    case 'SpecifiedSphere':
      return sphere(a, 'sphereOrigin');
    case 'SpecifiedBox':
      return a.useWholeBox ? NONE : box(a.boxExtents as Bounds, (boxExtents) => ({ boxExtents }));
    default:
      return NONE;
  }
}

const WIDGETS: Record<string, (a: Attributes, bounds: Bounds) => Widget> = {
  Slice: slice,
  Clip: clip,
  ThreeSlice: threeSlice,
  Box: (a) =>
    box(BOX_FIELDS.map((name) => a[name]) as Bounds, (extents) =>
      Object.fromEntries(BOX_FIELDS.map((name, i) => [name, extents[i]])),
    ),
  Cylinder: cylinder,
  IntegralCurve: seeds,
};

/** `bounds` are those of the data before the operator. */
export const widgetOf = (type: string, attributes: Attributes, bounds: Bounds): Widget =>
  WIDGETS[type]?.(attributes, bounds) ?? NONE;
