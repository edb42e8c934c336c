import { basename } from 'node:path';
import { FarglassError } from '../../shared/errors.ts';
import { gridOf } from '../mesh/grid.ts';
import { bytesOf, type Chunks, type Content, oneLine } from './content.ts';

/* A brick of values: a header, and a raw file with no extension. As from VisIt, the values are 32-bit floats. */

const isEven = (axis: Float64Array): boolean => {
  const step = ((axis.at(-1) as number) - axis[0]) / Math.max(1, axis.length - 1);
  return axis.every((place, at) => Math.abs(place - axis[0] - at * step) <= 1e-3 * Math.abs(step));
};

function brickOf({ block: { mesh }, fields }: Content): { axes: Float64Array[]; size: number[] } {
  if (fields.length !== 1) throw new FarglassError(`BOV holds one variable, not ${fields.length}.`);
  if (mesh.kind !== 'rectilinear' || !mesh.axes.every(isEven))
    throw new FarglassError('BOV holds one evenly spaced grid.', { hint: 'Add a Resample operator.' });
  return { axes: mesh.axes, size: gridOf(mesh)[fields[0][1].centering === 'node' ? 'nodes' : 'zones'] };
}

export function bovValues(content: Content): Chunks {
  brickOf(content);
  return [bytesOf(Float32Array.from(content.fields[0][1].values))];
}

export function bovHeader(content: Content): Chunks {
  const { axes, size } = brickOf(content);
  const [[name, { centering, components }]] = content.fields;
  return [
    `TIME: ${content.time ?? 0}`,
    `DATA_FILE: ${basename(content.stem)}`,
    `DATA_SIZE: ${size.join(' ')}`,
    'DATA_FORMAT: FLOAT',
    `DATA_COMPONENTS: ${components}`,
    `VARIABLE: "${oneLine(name)}"`,
    'DATA_ENDIAN: LITTLE',
    `CENTERING: ${centering === 'node' ? 'nodal' : 'zonal'}`,
    `BRICK_ORIGIN: ${axes.map((axis) => axis[0]).join(' ')}`,
    `BRICK_SIZE: ${axes.map((axis) => (axis.at(-1) as number) - axis[0]).join(' ')}`,
  ].map((line) => `${line}\n`);
}
