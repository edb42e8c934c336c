import type { NumericArray } from '../../../shared/values.ts';
import { meshOn, uniformTopology } from '../../mesh/cells/cells.ts';
import { LINE } from '../../mesh/cells/shapes.ts';
import { magnitudes } from '../../mesh/fields.ts';
import { List, sequence } from '../../mesh/lists.ts';
import type { Block, Field } from '../../mesh/types.ts';
import { randomNumbers, type Settings } from './seeds.ts';
import { ROW } from './stepper.ts';

/** The field that carries the curl. No expression can have this name. */
export const VORTICITY = '<vorticity>';

export interface Curve {
  seed: number;
  sign: number;
  rows: Float64Array;
}

export interface Layout {
  /** The name that the colouring values take. */
  variable: string;
  width: number;
  carried: { name: string; column: number; components: number }[];
  /** The time of the step, at which the curves start. */
  time: number;
}

/** The curves as line segments, with the value that colours them and the carried fields. */
export function curveBlock(curves: Curve[], a: Settings, layout: Layout): Block {
  const { width } = layout;
  const kept = curves.map((curve) => ({ ...curve, seedRow: curve.rows, rows: cropped(curve.rows, a, width) }));
  const count = kept.reduce((sum, { rows }) => sum + rows.length / width, 0);
  const ends = new Uint32Array(2 * (count - kept.filter(({ rows }) => rows.length > 0).length));
  const colours = new Float64Array(count);
  let [node, end] = [0, 0];
  for (const curve of kept) {
    const points = curve.rows.length / width;
    const own = colouring(curve, curve.seedRow, a, layout);
    if (typeof own === 'number') colours.fill(own, node, node + points);
    else colours.set(own, node);
    end = chain(ends, end, node, points);
    node += points;
  }
  const columns = (first: number, components: number): Float64Array => {
    const values = new Float64Array(count * components);
    kept.reduce((at, { rows }) => copyColumns(rows, width, first, components, values, at), 0);
    return values;
  };
  const fields = new Map(
    layout.carried.map(({ name, column, components }): [string, Field] => [
      name,
      { centering: 'node', components, values: columns(column, components) },
    ]),
  );
  fields.delete(VORTICITY);
  fields.set(layout.variable, { centering: 'node', components: 1, values: colours });
  return { domain: 0, mesh: meshOn(columns(0, 3), uniformTopology(LINE, ends)), fields };
}

/** Joins so many nodes by segments, and returns where the list of ends then stops. */
function chain(ends: Uint32Array, start: number, first: number, count: number): number {
  let at = start;
  for (let node = first + 1; node < first + count; node++) {
    ends[at++] = node - 1;
    ends[at++] = node;
  }
  return at;
}

function copyColumns(
  rows: Float64Array,
  width: number,
  first: number,
  count: number,
  to: Float64Array,
  start: number,
): number {
  let at = start;
  for (let row = first; row < rows.length; row += width) for (let c = 0; c < count; c++) to[at++] = rows[row + c];
  return at;
}

/** One value for the curve, or one for each point. */
function colouring(
  { seed, sign, rows }: Curve,
  seedRow: Float64Array,
  a: Settings,
  { width, carried, time }: Layout,
): number | NumericArray {
  const copy = (first: number, components = 1, from = rows): Float64Array => {
    const values = new Float64Array((from.length / width) * components);
    copyColumns(from, width, first, components, values, 0);
    return values;
  };
  /** A vector gives its length. The only one that is not carried is the one that is followed. */
  const valuesOf = (wanted: string, from = rows): NumericArray => {
    const { column = ROW.speed, components = 1 } = carried.find(({ name }) => name === wanted) ?? {};
    const values = copy(column, components, from);
    return components === 1 ? values : magnitudes({ centering: 'node', components, values });
  };
  switch (a.dataValue) {
    case 'Solid':
      return 0;
    case 'Random':
      return randomNumbers(seed)();
    case 'SeedPointID':
      return seed;
    case 'ArcLength':
      return copy(ROW.length);
    case 'TimeAbsolute':
      return copy(ROW.time).map((taken) => time + sign * taken);
    case 'TimeRelative':
      return copy(ROW.time).map((taken) => sign * taken);
    case 'AverageDistanceFromSeed': {
      const distances = sequence(rows.length / width).map((at) =>
        Math.hypot(...[0, 1, 2].map((axis) => rows[at * width + axis] - seedRow[axis])),
      );
      return distances.reduce((sum, distance) => sum + distance, 0) / distances.length;
    }
    case 'Variable':
      return valuesOf(a.dataVariable);
    case 'VariableAtSeed':
      return valuesOf(a.dataVariable, seedRow.subarray(0, width))[0];
    case 'Vorticity':
      // The curl of a flat field is one signed number.
      return valuesOf(VORTICITY).map(Math.abs);
    default:
      return copy(ROW.speed);
  }
}

function cropped(rows: Float64Array, a: Settings, width: number): Float64Array {
  if (!a.cropBeginFlag && !a.cropEndFlag) return rows;
  const measure = { Distance: ROW.length, Time: ROW.time, StepNumber: ROW.step }[a.cropValue];
  const [from, to] = [a.cropBeginFlag ? a.cropBegin : -Infinity, a.cropEndFlag ? a.cropEnd : Infinity];
  const kept = new List(Float64Array);
  for (let at = 0; at + width < rows.length; at += width) {
    const [low, high] = [rows[at + measure], rows[at + width + measure]];
    const [start, end] = [Math.max(low, from), Math.min(high, to)];
    if (!(start < end)) continue;
    for (const value of kept.length === 0 ? [start, end] : [end]) {
      const t = (value - low) / (high - low);
      for (let column = at; column < at + width; column++) kept.push(rows[column] * (1 - t) + rows[column + width] * t);
    }
  }
  return kept.copy();
}
