import { quoteVariable } from '../../shared/expressions/syntax.ts';
import type { Vec3 } from '../../shared/values.ts';
import { unit } from '../../shared/vectors.ts';
import type { Entry } from './entry.ts';
import type { Field, Flow } from './flow.ts';

export interface Plane {
  point: Vec3;
  normal: Vec3;
}

/** One of Ascent's implicit functions. Its inside is behind a plane, and behind all of several. */
export type Shape =
  | { kind: 'planes'; planes: Plane[] }
  | { kind: 'sphere'; center: Vec3; radius: number }
  | { kind: 'cylinder'; center: Vec3; axis: Vec3; radius: number }
  | { kind: 'box'; min: Vec3; max: Vec3 };

const planeOf = (entry: Entry, suffix: number | '' = ''): Plane => ({
  point: entry.required(`point${suffix}`).vector(),
  normal: entry.required(`normal${suffix}`).direction(),
});

const round = (entry: Entry): { center: Vec3; radius: number } => ({
  center: entry.required('center').vector(),
  radius: Math.abs(entry.required('radius').number()),
});

const READERS: Record<string, (entry: Entry) => Shape> = {
  sphere: (entry) => ({ kind: 'sphere', ...round(entry) }),
  cylinder: (entry) => ({ kind: 'cylinder', ...round(entry), axis: unit(entry.required('axis').direction()) }),
  box: (entry) => ({ kind: 'box', min: entry.required('min').vector(), max: entry.required('max').vector() }),
  plane: (entry) => ({ kind: 'planes', planes: [planeOf(entry)] }),
  multi_plane: (entry) => ({
    kind: 'planes',
    planes: (entry.has('point3') ? [1, 2, 3] : [1, 2]).map((number) => planeOf(entry, number)),
  }),
};

export function readShape(params: Entry): Shape {
  const name = Object.keys(READERS).find((key) => params.has(key));
  return name ? READERS[name](params.required(name)) : params.refuse('has no sphere, cylinder, box or plane');
}

/** A field that is negative inside the shape and zero on it. */
export function distanceField(flow: Flow, mesh: string, shape: Shape): Field {
  return flow.derive(`distance to ${shape.kind}`, mesh, distance(shape, `coord(${quoteVariable(mesh)})`));
}

function distance(shape: Shape, position: string): string {
  const written = (vector: Vec3): string => `{${vector.join(', ')}}`;
  const from = (origin: Vec3): string => `(${position} - ${written(origin)})`;
  const greatest = (terms: string[]): string => (terms.length > 1 ? `max(${terms.join(', ')})` : terms[0]);
  switch (shape.kind) {
    case 'planes':
      return greatest(shape.planes.map(({ point, normal }) => `dot(${from(point)}, ${written(normal)})`));
    case 'sphere':
      return `magnitude(${from(shape.center)}) - ${shape.radius}`;
    case 'cylinder':
      return `magnitude(cross(${from(shape.center)}, ${written(shape.axis)})) - ${shape.radius}`;
    case 'box':
      return greatest([0, 1, 2].flatMap((k) => [`-${from(shape.min)}[${k}]`, `${from(shape.max)}[${k}]`]));
  }
}
