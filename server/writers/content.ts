import { FarglassError } from '../../shared/errors.ts';
import type { ExportOptions } from '../../shared/protocol/engine.ts';
import type { NumericArray } from '../../shared/values.ts';
import type { Block, Field } from '../mesh/types.ts';
import { replaceFile } from './replace-file.ts';

/** What one file is to hold. */
export interface Content extends ExportOptions {
  /** The path without its extension. */
  stem: string;
  block: Block;
  /** Those that were asked for and that the block has, in order. */
  fields: [name: string, field: Field][];
  /** Of the mesh before the operators, and after them. */
  dimensions: { stored: number; shown: number };
  time?: number;
  cycle?: number;
}

export type Chunks = Iterable<string | Uint8Array>;

const BUFFERED_CHARACTERS = 2 ** 20;

export function writeChunks(path: string, chunks: Chunks, signal?: AbortSignal): Promise<void> {
  return replaceFile(path, async (file) => {
    let text = '';
    for (const chunk of chunks) {
      if (typeof chunk === 'string') text += chunk;
      if (typeof chunk === 'string' && text.length < BUFFERED_CHARACTERS) continue;
      signal?.throwIfAborted();
      await file.writeFile(text);
      text = '';
      if (typeof chunk !== 'string') await file.writeFile(chunk);
    }
    await file.writeFile(text);
  });
}

/** With as many digits as it takes to read back as the same number. */
export function numberAt(values: ArrayLike<number>, at: number): string {
  const value = values[at];
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'nan' : value > 0 ? 'inf' : '-inf';
  if (!(values instanceof Float32Array)) return String(value);
  const short = Number(value.toPrecision(7));
  return String(Math.fround(short) === value ? short : Number(value.toPrecision(9)));
}

export function* numberLines(values: NumericArray, perLine: number, prefix = ''): Iterable<string> {
  for (let at = 0; at < values.length; at++) {
    const ends = (at + 1) % perLine === 0 || at + 1 === values.length;
    yield `${at % perLine === 0 ? prefix : ''}${numberAt(values, at)}${ends ? '\n' : ' '}`;
  }
}

export const bytesOf = ({ buffer, byteOffset, byteLength }: NumericArray): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

export const oneLine = (name: string): string => name.replace(/\p{Cc}/gu, ' ');

export type Column = [name: string, values: NumericArray];

export const componentOf = (values: NumericArray, components: number, wanted: number): NumericArray =>
  components === 1 ? values : (values as Float64Array).filter((_, at) => at % components === wanted);

/** A vector's are named `v[0]` and so on. */
export function columnsOf([name, { components, values }]: Content['fields'][number]): Column[] {
  return Array.from({ length: components }, (_, c) => [
    oneLine(components === 1 ? name : `${name}[${c}]`),
    componentOf(values, components, c),
  ]);
}

export function commonCentering(fields: Content['fields'], format: string): Field['centering'] {
  const [nodal, zonal] = ['node', 'zone'].map((wanted) => fields.find(([, { centering }]) => centering === wanted));
  if (!nodal || !zonal) return zonal ? 'zone' : 'node';
  throw new FarglassError(`${format} has one row for each place, but "${nodal[0]}" is nodal and "${zonal[0]}" zonal.`, {
    hint: 'Define one of them anew with recenter().',
  });
}
