import type { Attributes } from '../../shared/definitions/fields.ts';
import { UNBOUNDED } from '../../shared/definitions/operators/regions.ts';
import { quoteVariable } from '../../shared/expressions/syntax.ts';
import { clamp } from '../../shared/numbers.ts';
import type { Range, Vec3 } from '../../shared/values.ts';
import { dot, scaled, unit } from '../../shared/vectors.ts';
import type { Entry } from './entry.ts';
import type { Field, Filter, Flow } from './flow.ts';
import { distanceField, readShape, type Shape } from './shapes.ts';

type Reader = (params: Entry) => Filter;

/** A plane on the very edge of the data could miss it. */
const EDGE_MARGIN = 1e-5;
const [ALL_NODES, ANY_NODE] = [0, 1];

const isInverted = (params: Entry): boolean => params.optional('invert')?.flag() ?? false;

function rangeOf(params: Entry): Range {
  const range: Range = [params.required('min_value').number(), params.required('max_value').number()];
  return range[0] > range[1] ? params.refuse('has a min_value above its max_value') : range;
}

function onField(params: Entry, apply: (flow: Flow, field: Field) => unknown): Filter {
  const name = params.required('field').text();
  return (flow) => apply(flow, flow.field(name));
}

function onMesh(params: Entry, apply: (flow: Flow, mesh: string) => unknown): Filter {
  const topology = params.optional('topology')?.text();
  return (flow) => apply(flow, flow.mesh(topology));
}

const between = (flow: Flow, { mesh, variable }: Field, [lbound, ubound]: Range): void =>
  flow.operate(mesh, 'Isovolume', { variable, lbound, ubound });

const wholeZones = (flow: Flow, { mesh, variable }: Field, [low, high]: Range, portion: number): void =>
  flow.operate(mesh, 'Threshold', {
    listedVarNames: [variable],
    zonePortions: [portion],
    lowerBounds: [low],
    upperBounds: [high],
  });

const side = (value: number, below: boolean): Range => (below ? [-UNBOUNDED, value] : [value, UNBOUNDED]);

/** Offsets run from -1 at the low end of the data to 1 at the high end. */
function offsetPoint(entry: Entry): (flow: Flow, mesh: string) => Promise<Vec3> {
  const offsets = [...'xyz'].map((axis) => entry.optional(`${axis}_offset`)?.number() ?? 0);
  return async (flow, mesh) => {
    const bounds = await flow.bounds(mesh);
    return offsets.map((offset, k) => {
      const fraction = clamp((offset + 1) / 2, EDGE_MARGIN, 1 - EDGE_MARGIN);
      return bounds[2 * k] + fraction * (bounds[2 * k + 1] - bounds[2 * k]);
    }) as Vec3;
  };
}

function contour(params: Entry): Filter {
  const levels: Attributes = params.has('iso_values')
    ? { contourMethod: 'Value', contourValue: params.required('iso_values').numbers() }
    : { contourNLevels: (params.optional('levels') ?? params.refuse('has no iso_values or levels')).whole(1, 1000) };
  return onField(params, (flow, { mesh, variable }) => flow.operate(mesh, 'Isosurface', { variable, ...levels }));
}

function threshold(params: Entry): Filter {
  const invert = isInverted(params);
  if (!params.has('field')) {
    const shape = readShape(params);
    return onMesh(params, (flow, mesh) =>
      wholeZones(
        flow,
        distanceField(flow, mesh, shape),
        side(invert ? Number.MIN_VALUE : 0, !invert),
        invert ? ANY_NODE : ALL_NODES,
      ),
    );
  }
  const [low, high] = rangeOf(params);
  return onField(params, (flow, field) => {
    if (!invert) return wholeZones(flow, field, [low, high], ANY_NODE);
    const value = quoteVariable(field.variable);
    const within = flow.derive(
      `${field.variable} in range`,
      field.mesh,
      `and(ge(${value}, ${low}), le(${value}, ${high}))`,
    );
    wholeZones(flow, within, [0, 0], ALL_NODES);
  });
}

function slice(params: Entry): Filter {
  if (!params.has('point')) {
    const shape = readShape(params);
    return onMesh(params, (flow, mesh) => {
      const { variable } = distanceField(flow, mesh, shape);
      flow.operate(mesh, 'Isosurface', { variable, contourMethod: 'Value', contourValue: [0] });
    });
  }
  const point = params.required('point');
  const normal = params.required('normal').direction();
  const place = [...'xyz'].some((axis) => point.has(`${axis}_offset`)) ? offsetPoint(point) : point.vector();
  return onMesh(params, async (flow, mesh) => {
    const originPoint = Array.isArray(place) ? place : await place(flow, mesh);
    flow.operate(mesh, 'Slice', { originType: 'Point', originPoint, axisType: 'Arbitrary', normal, project2d: false });
  });
}

function threeSlice(params: Entry): Filter {
  const place = offsetPoint(params);
  return onMesh(params, async (flow, mesh) => {
    const [x, y, z] = await place(flow, mesh);
    flow.operate(mesh, 'ThreeSlice', { x, y, z });
  });
}

/** Our Clip removes what is in front of its planes, and Ascent's what is behind them. */
function clipAttributes(shape: Shape, invert: boolean): Attributes | undefined {
  if (shape.kind === 'sphere')
    return { funcType: 'Sphere', center: shape.center, radius: shape.radius, sphereInverse: invert };
  if (shape.kind !== 'planes') return undefined;
  const planes = shape.planes.map(({ point, normal }, i) => ({
    [`plane${i + 1}Status`]: true,
    [`plane${i + 1}Origin`]: point,
    [`plane${i + 1}Normal`]: scaled(normal, -1),
  }));
  return Object.assign({ planeInverse: invert }, ...planes);
}

function clip(params: Entry): Filter {
  const [shape, invert] = [readShape(params), isInverted(params)];
  const exact = clipAttributes(shape, invert);
  return onMesh(params, (flow, mesh) =>
    exact ? flow.operate(mesh, 'Clip', exact) : between(flow, distanceField(flow, mesh, shape), side(0, invert)),
  );
}

function clipWithField(params: Entry): Filter {
  const range = side(params.required('clip_value').number(), isInverted(params));
  return onField(params, (flow, field) => between(flow, field, range));
}

function isovolume(params: Entry): Filter {
  const range = rangeOf(params);
  return onField(params, (flow, field) => between(flow, field, range));
}

const scaling = ([scaleX, scaleY, scaleZ]: number[]): Attributes => ({ doScale: true, scaleX, scaleY, scaleZ });

const linear = (rows: number[]): Attributes => ({
  transformType: 'Linear',
  ...Object.fromEntries(rows.map((value, i) => [`m${i >> 2}${i % 4}`, value])),
});

const MOTIONS: Record<string, (entry: Entry) => Attributes> = {
  scale: (entry) => scaling(entry.vector(1)),
  translate(entry) {
    const [translateX, translateY, translateZ] = entry.vector();
    return { doTranslate: true, translateX, translateY, translateZ };
  },
  rotate: (entry) => ({
    doRotate: true,
    rotateAxis: entry.required('axis').direction(),
    rotateAmount: entry.required('angle').number(),
  }),
  reflect(entry) {
    const normal = unit(entry.required('normal').direction());
    const plane = [...normal, -dot(normal, entry.group('point').vector())];
    return linear(
      normal.flatMap((part, row) => plane.map((other, column) => Number(row === column) - 2 * part * other)),
    );
  },
  matrix: (entry) => linear(entry.numbers(16)),
};

const moving = (params: Entry, motion: Attributes): Filter =>
  onMesh(params, (flow, mesh) => flow.operate(mesh, 'Transform', { ...motion, transformVectors: false }));

function transform(params: Entry): Filter {
  const name = Object.keys(MOTIONS).find((key) => params.has(key));
  if (!name) return params.refuse('has no scale, translate, rotate, reflect or matrix');
  return moving(params, MOTIONS[name](params.required(name)));
}

/** These change how the mesh is held, and not how its fields look. */
function unchanged(params: Entry): Filter {
  params.skip();
  return () => undefined;
}

export const MESH_FILTERS: Record<string, Reader> = {
  contour,
  threshold,
  slice,
  exaslice: slice,
  '3slice': threeSlice,
  clip,
  clip_with_field: clipWithField,
  isovolume,
  iso_volume: isovolume,
  transform,
  scale: (params) => moving(params, scaling([...'xyz'].map((axis) => params.required(`${axis}_scale`).number()))),
  ghost_stripper(params) {
    const [name, range] = [params.required('field').text(), rangeOf(params)];
    // The readers take Ascent's own ghost field out of the variables, and its zones out of the picture.
    return (flow) => name === 'ascent_ghosts' || wholeZones(flow, flow.field(name), range, ANY_NODE);
  },
  external_surfaces: (params) => onMesh(params, (flow, mesh) => flow.operate(mesh, 'ExternalSurface', {})),
  noop: unchanged,
  clean_grid: unchanged,
  triangulate: unchanged,
};
