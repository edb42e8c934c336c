import { meshOn, uniformTopology } from '../../mesh/cells.ts';
import { joined, List } from '../../mesh/lists.ts';
import { LINE, sequence } from '../../mesh/shapes.ts';
import type { Block, Field } from '../../mesh/types.ts';
import { randomNumbers, type Settings } from './seeds.ts';
import { ROW } from './stepper.ts';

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
  const ends = new List(Uint32Array);
  const colours = new List(Float64Array);
  for (const curve of kept) {
    const colourAt = colouring(curve, curve.seedRow, a, layout);
    for (let at = 0; at < curve.rows.length; at += width) {
      if (at > 0) for (const back of [1, 0]) ends.push(colours.length - back);
      colours.push(colourAt(at));
    }
  }
  const rows = joined(
    Float64Array,
    kept.map((curve) => curve.rows),
  );
  const columns = (first: number, components: number): Float64Array => {
    const values = new Float64Array(colours.length * components);
    for (let row = first, at = 0; row < rows.length; row += width) {
      for (let c = 0; c < components; c++) values[at++] = rows[row + c];
    }
    return values;
  };
  const fields = new Map(
    layout.carried.map(({ name, column, components }): [string, Field] => [
      name,
      { centering: 'node', components, values: columns(column, components) },
    ]),
  );
  fields.set(layout.variable, { centering: 'node', components: 1, values: colours.copy() });
  return { domain: 0, mesh: meshOn(columns(0, 3), uniformTopology(LINE, ends.copy())), fields };
}

function colouring(
  { seed, sign, rows }: Curve,
  seedRow: Float64Array,
  a: Settings,
  { width, carried, time }: Layout,
): (at: number) => number {
  const column = carried.find(({ name }) => name === a.dataVariable)?.column ?? ROW.speed;
  const constant = (value: number) => (): number => value;
  switch (a.dataValue) {
    case 'Solid':
      return constant(0);
    case 'Random':
      return constant(randomNumbers(seed)());
    case 'SeedPointID':
      return constant(seed);
    case 'ArcLength':
      return (at) => rows[at + ROW.length];
    case 'TimeAbsolute':
      return (at) => time + sign * rows[at + ROW.time];
    case 'TimeRelative':
      return (at) => sign * rows[at + ROW.time];
    case 'AverageDistanceFromSeed': {
      const distances = sequence(rows.length / width).map((at) =>
        Math.hypot(...[0, 1, 2].map((axis) => rows[at * width + axis] - seedRow[axis])),
      );
      return constant(distances.reduce((sum, distance) => sum + distance, 0) / distances.length);
    }
    case 'Variable':
      return (at) => rows[at + column];
    case 'VariableAtSeed':
      return constant(seedRow[column]);
    default:
      return (at) => rows[at + ROW.speed];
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
